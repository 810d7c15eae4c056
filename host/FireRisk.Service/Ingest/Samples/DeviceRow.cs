using System.Runtime.InteropServices;
using FireRisk.Files.Devices;
using FireRisk.Risk.Samples;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence.Samples;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Ingest.Samples;

/// <summary>What a write of samples reads and changes of one meter.</summary>
internal sealed class DeviceRow(DeviceNews news)
{
    private const int MostBadRunning = 10;
    private const byte HabitVersion = 1;

    private SilenceHabit _habit;

    public DeviceNews News => news;

    /// <summary>It is one of ours, which makes its own readings and reports its own state.</summary>
    public bool MakesItsOwnReadings { get; private init; }

    public long Host { get; private init; }

    /// <summary>Why its samples are of no use, and what to do; null if they are of use.</summary>
    public string? Unfit { get; private set; }

    public bool HasNewVerdict { get; private set; }

    private long BadRun { get; init; }

    private long NewBadRun => news.BadRun + (news.Samples.Count > 0 ? 0 : BadRun);

    private long? LastSeenMs { get; init; }

    private bool WasOffline { get; init; }

    /// <summary>Revoked meters are left out. One that only an external broker knows is taken on its word.</summary>
    public static List<DeviceRow> Read(Sql sql, IReadOnlyList<DeviceNews> batch, DateTimeOffset now)
    {
        MeterRegistry.Introduce(sql, [.. batch.Select(one => one.Meter)], now);
        List<DeviceRow> rows = [];
        sql.QueryEach(
            """
            SELECT m.last_seen, m.offline_since, COALESCE(d.host, 0), COALESCE(d.bad_run, 0), d.unfit, d.habit,
                (SELECT MAX(boot) FROM boots WHERE meter = m.id AND import_id = 0)
            FROM meters m LEFT JOIN devices d ON d.meter = m.id WHERE m.id = $1 AND m.revoked IS NULL
            """,
            batch,
            one => [one.Meter],
            (one, row) => rows.Add(new DeviceRow(one)
            {
                LastSeenMs = row.IsDBNull(0) ? null : row.GetInt64(0),
                WasOffline = !row.IsDBNull(1),
                Host = row.GetInt64(2),
                BadRun = row.GetInt64(3),
                Unfit = row.IsDBNull(4) ? null : row.GetString(4),
                _habit = !row.IsDBNull(5) && (byte[])row[5] is [HabitVersion, .. var saved]
                    ? MemoryMarshal.Read<SilenceHabit>(saved)
                    : default,
                MakesItsOwnReadings = !row.IsDBNull(6) && row.GetInt64(6) >= 0,
            }));
        return rows;
    }

    /// <returns>The meters that have gone or come back.</returns>
    public static List<string> SavePresence(Sql sql, List<DeviceRow> rows, MonitoringSettings settings, DateTimeOffset now)
    {
        List<DeviceRow> heard = rows.FindAll(row => row.News.HeardMs > 0);
        List<DeviceRow> back =
            heard.FindAll(row => row.WasOffline || !(row.News.FirstHeardMs - row.LastSeenMs < row.QuietMs(settings)));
        List<DeviceRow> gone = rows.FindAll(row => row.News.IsOffline);
        heard.ForEach(row => row._habit.Hear(row.News.FirstHeardMs, row.News.HeardMs));
        sql.ExecuteEach(
            "UPDATE meters SET back_at = $2 WHERE id = $1 AND last_seen IS NOT NULL", back, row =>
                [row.News.Meter, row.News.FirstHeardMs]);
        sql.ExecuteEach(
            "UPDATE meters SET last_seen = $2, offline_since = NULL, quiet_ms = $3 WHERE id = $1",
            heard,
            row => [row.News.Meter, row.News.HeardMs, row.MakesItsOwnReadings ? null : row._habit.AllowedMs]);
        sql.ExecuteEach(
            "UPDATE meters SET offline_since = COALESCE(offline_since, $2) WHERE id = $1",
            gone,
            row => [row.News.Meter, now.ToUnixTimeMilliseconds()]);
        return [.. back.Concat(gone).Select(row => row.News.Meter)];
    }

    public static void Save(Sql sql, List<DeviceRow> rows, long host, DateTimeOffset now)
    {
        sql.ExecuteEach("INSERT INTO devices (meter) VALUES ($1) ON CONFLICT DO NOTHING", rows, row => [row.News.Meter]);
        sql.ExecuteEach(
            """
            UPDATE devices SET make = COALESCE($2, make), host = $3, habit = $4, unfit = $5,
                unfit_since = COALESCE(unfit_since, $6),
                last_topic = COALESCE($7, last_topic), bad_run = $8
            WHERE meter = $1
            """,
            rows,
            row =>
            [
                row.News.Meter, row.News.Samples.Count > 0 ? (long)row.News.Make : null, host, row.SavedHabit(), row.Unfit,
                row.Unfit is null ? null : now.ToUnixTimeMilliseconds(), Storable(row.News.Topic), row.NewBadRun,
            ]);
        sql.ExecuteEach(
            "UPDATE devices SET unfit_since = NULL WHERE meter = $1 AND unfit IS NULL AND unfit_since IS NOT NULL",
            rows.FindAll(row => row.HasNewVerdict),
            row => [row.News.Meter]);
        sql.ExecuteEach(
            "UPDATE devices SET bad_count = bad_count + $2, bad_at = $3, bad_topic = $4, bad_cause = $5 WHERE meter = $1",
            [.. rows.Select(row => row.News).Where(one => one.LastBad is not null)
                .Select(one => (one, Last: one.LastBad!.Value))],
            bad => [bad.one.Meter, bad.one.BadCount, bad.Last.AtMs, Storable(bad.Last.Topic), Storable(bad.Last.Cause)]);
    }

    /// <summary>Judges the device by its main channel, or by its only ones, and by its run of bad messages.</summary>
    public void Judge(IEnumerable<SampleChannel> channels)
    {
        // Without a sample there is nothing new on its fitness.
        string? verdict = news.Samples.Count > 0 ? UselessBecause(channels) : Unfit;
        if (NewBadRun >= MostBadRunning && news.LastBad is { } bad)
        {
            verdict = Storable($"Its messages cannot be understood: {bad.Cause}");
        }

        verdict = MakesItsOwnReadings ? null : verdict;
        (HasNewVerdict, Unfit) = (verdict != Unfit, verdict);
    }

    // A spare clamp, or a phase that has gone, must not condemn it.
    private string? UselessBecause(IEnumerable<SampleChannel> channels)
    {
        List<SampleChannel> current =
            [.. channels.Where(channel => news.HeardMs - channel.ArrivedMs < TimeSpan.MillisecondsPerDay)];
        foreach (SampleChannel channel in SampleChannel.Foremost(current))
        {
            Fitness fitness = channel.Reducer.Fitness;
            if (fitness.Grade == FitnessGrade.Useless)
            {
                Shortcoming worst = fitness.Shortcomings[0];
                string phase = channel.Phase > 0 ? $"L{channel.Phase} " : "";
                return $"The fitness check found {phase}\"{fitness.Describe(worst)}\": {FitnessAdvice.For(worst, news.Make)}.";
            }
        }

        return null;
    }

    private static string? Storable(string? text) => text?[..Math.Min(text.Length, 400)].Replace('\0', ' ');

    private long QuietMs(MonitoringSettings settings) =>
        (long)settings.SilentAfterFor(MakesItsOwnReadings ? null : _habit.AllowedMs).TotalMilliseconds / 2;

    private byte[] SavedHabit() => [HabitVersion, .. MemoryMarshal.AsBytes(new ReadOnlySpan<SilenceHabit>(in _habit))];
}
