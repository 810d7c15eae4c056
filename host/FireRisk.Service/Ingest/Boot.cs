using FireRisk.Protocol;

namespace FireRisk.Service.Ingest;

/// <summary>
/// Dates the readings of one start of a meter. It started no later than any message's arrival less that message's uptime, and
/// for a status, which never waits in the outbox, hardly earlier. A clock that puts the start elsewhere is doubted, but what it
/// said is kept, since it may be the host's clock that is wrong.
/// </summary>
internal sealed record Boot
{
    /// <summary>The start of 2020. A clock that has never been set counts from 1970 or 2000.</summary>
    public const long EarliestClockMs = 1_577_836_800_000;

    private const long AheadSlackMs = 5 * TimeSpan.MillisecondsPerMinute;

    /// <summary>Wider, because a status can be held up on its way, but cannot come early.</summary>
    private const long BehindSlackMs = TimeSpan.MillisecondsPerHour;

    /// <summary>Uptime comes from a crystal, which keeps well within one part in this many.</summary>
    private const long DriftDivisor = 5000;

    private const long RedatingSlackMs = 2000;

    public long Id { get; init; }

    /// <summary>The highest seq that is stored, so that a reading above it need not be looked for.</summary>
    public long MostSeq { get; set; }

    public long? LatestStart { get; set; }

    public long? StatusStart { get; set; }

    /// <summary>The least and the most start that are implied by readings stored with the meter's own time.</summary>
    public long? LeastClockStart { get; set; }

    public long? MostClockStart { get; set; }

    /// <summary>The start that is implied by a reading whose own time is not believed.</summary>
    public long? DoubtedStart { get; set; }

    /// <summary>The start by which the other stored readings are dated.</summary>
    public long? DatedStart { get; set; }

    public long UptimeMs { get; set; }

    /// <summary>The starts that a right clock could imply.</summary>
    public (long Earliest, long Latest) Credible =>
        ((StatusStart - BehindSlackMs - DriftMs) ?? long.MinValue, LatestStart!.Value + AheadSlackMs + DriftMs);

    public long BestStart => Math.Max(0, LeastClockStart ?? LatestStart!.Value);

    /// <summary>Whether a status or a clock says when it started. Otherwise it is only known to have been no later.</summary>
    public bool IsAnchored => StatusStart is not null || LeastClockStart is not null;

    /// <summary>
    /// Stored readings were dated by a start that has since been bettered, or by a clock since judged otherwise.
    /// </summary>
    public bool NeedsRedating =>
        LeastClockStart < Credible.Earliest || MostClockStart > Credible.Latest || IsCredible(DoubtedStart)
        || (DatedStart is { } dated && Math.Abs(dated - BestStart) > RedatingSlackMs);

    /// <summary>This batch has brought it, or has put its start much earlier, as each batch of a backlog does.</summary>
    public bool IsMoving { get; private set; }

    private long DriftMs => UptimeMs / DriftDivisor;

    public void Learn(long uptimeMs, DateTimeOffset arrived, bool isStatus)
    {
        long start = arrived.ToUnixTimeMilliseconds() - uptimeMs;
        UptimeMs = Math.Max(UptimeMs, uptimeMs);
        if (isStatus && start - BehindSlackMs - DriftMs > LatestStart)
        {
            // The host's clock has jumped forward. If the meter's agreed with it before, it is the jump that is wrong.
            if (LatestStart - LeastClockStart <= BehindSlackMs + DriftMs)
            {
                return;
            }

            (LatestStart, StatusStart) = (null, null);
        }

        StatusStart = isStatus ? StatusStart ?? start : StatusStart;
        StartNoLaterThan(start);
    }

    public void StartNoLaterThan(long start)
    {
        IsMoving |= !(start >= LatestStart - RedatingSlackMs);
        LatestStart = Math.Min(LatestStart ?? start, start);
        if (StatusStart > LatestStart)
        {
            StatusStart = LatestStart;
        }
    }

    /// <summary>For one that was last heard while the host's clock was ahead, and so is dated in the future.</summary>
    public void BringBackTo(DateTimeOffset now)
    {
        long latest = now.ToUnixTimeMilliseconds() - UptimeMs;
        if (LeastClockStart is null && LatestStart > latest + AheadSlackMs)
        {
            StatusStart = null;
            StartNoLaterThan(latest);
        }
    }

    /// <returns>Whether the reading's own time is to be used.</returns>
    public bool TakeClock(Reading reading)
    {
        if (reading.TimeMs < EarliestClockMs)
        {
            return false;
        }

        long start = reading.TimeMs - reading.UptimeMs;
        if (!IsCredible(start))
        {
            DoubtedStart = start;
            return false;
        }

        LeastClockStart = Math.Min(LeastClockStart ?? start, start);
        MostClockStart = Math.Max(MostClockStart ?? start, start);
        return true;
    }

    /// <summary>The time of a reading without a right clock.</summary>
    public long Estimate(long uptimeMs) => (DatedStart ??= BestStart) + uptimeMs;

    private bool IsCredible(long? start) => start >= Credible.Earliest && start <= Credible.Latest;
}
