using FireRisk.Protocol;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards.Tracking;

namespace FireRisk.Service.Hazards.Overload;

/// <summary>Adds up each UTC day's overload. A kettle and an oven together for a few minutes are no cause for an alert.</summary>
internal sealed class OverloadTracker(long point, double ratedAmps) : ITracker
{
    /// <summary>IEC 60898-1: a breaker must trip within an hour at 1.45 times its rating.</summary>
    public const double TrippingFactor = 1.45;

    private const long AdvisoryMs = 15 * TimeSpan.MillisecondsPerMinute;
    private const long WarningMs = TimeSpan.MillisecondsPerHour;
    private const long TrippingMs = TimeSpan.MillisecondsPerHour;

    /// <summary>A report's period may begin a little after the last one ended.</summary>
    private const long SlackMs = TimeSpan.MillisecondsPerMinute;

    /// <summary>Under this share of each report, an overload is likelier to be two short ones than one that went on.</summary>
    private const double MostOfPeriod = 0.75;

    private readonly OpenEpisode _watched = new(point, EpisodeKind.LoadWatched);
    private readonly OpenEpisode _overloaded = new(point, EpisodeKind.Overload);
    private long _dayMs;
    private long _heavyMs;
    private bool _heavyFillsReport;

    public Spells Spells { get; } = new();

    /// <summary>The time of the last report of the load; 0 without any.</summary>
    public long LastMs { get; private set; }

    public Severity? Alarm => Spells.Highest;

    public object? Gist => (Spells.Last, LastMs > 0);

    public void Add(StoredReading reading, RollUps rollUps)
    {
        Reading load = reading.Reading;
        if (load.Kind != ReadingKind.Load)
        {
            return;
        }

        long beganMs = load.TimeMs - load.PeriodMs;
        _watched.Add(beganMs, load.TimeMs, load.PeriodMs, rollUps);
        _overloaded.Add(beganMs, load.TimeMs, load.OverloadMs, rollUps);
        _dayMs = load.OverloadMs + (LoopDay.Of(load.TimeMs) == LoopDay.Of(LastMs) ? _dayMs : 0);
        double rated = StoredReading.Scaled(load.RatedMilliAmps, 1e3) ?? ratedAmps;
        long heavyMs = FollowHeavy(load, rated, adjoins: beganMs <= LastMs + SlackMs);
        LastMs = load.TimeMs;
        double peak = StoredReading.Scaled(load.PeakMilliAmps, 1e3) ?? 0;
        if (heavyMs > TrippingMs)
        {
            Spells.Note(Severity.Critical, reading.Time, heavyMs, peak, rated);
        }
        else if (load.OverloadMs > 0 && _dayMs >= AdvisoryMs)
        {
            Spells.Note(_dayMs >= WarningMs ? Severity.Warning : Severity.Advisory, reading.Time, _dayMs, peak, rated);
        }
    }

    /// <summary>Remaking a joint takes no load off.</summary>
    public void Add(Visit repair)
    {
    }

    public void Flush(RollUps rollUps, bool rewound)
    {
        _watched.Flush(rollUps, rewound);
        _overloaded.Flush(rollUps, rewound);
    }

    public OverloadTracker Load(BinaryReader saved)
    {
        (LastMs, _dayMs, _heavyMs, _heavyFillsReport) =
            (saved.ReadInt64(), saved.ReadInt64(), saved.ReadInt64(), saved.ReadBoolean());
        _watched.Load(saved);
        _overloaded.Load(saved);
        Spells.Load(saved);
        return this;
    }

    public void Save(BinaryWriter saved)
    {
        saved.Write(LastMs);
        saved.Write(_dayMs);
        saved.Write(_heavyMs);
        saved.Write(_heavyFillsReport);
        _watched.Save(saved);
        _overloaded.Save(saved);
        Spells.Save(saved);
    }

    // The mean is of the whole period. The overload's own is at most that charge in its shorter time, and at most the peak.
    private static bool IsHeavy(Reading load, double rated)
    {
        if (load.OverloadMs == 0 || load.MeanMilliAmps == Reading.Absent)
        {
            return false;
        }

        double milliAmps = (double)load.MeanMilliAmps * load.PeriodMs / load.OverloadMs;
        double peakMilliAmps = load.PeakMilliAmps == Reading.Absent ? milliAmps : load.PeakMilliAmps;
        return Math.Min(milliAmps, peakMilliAmps) >= TrippingFactor * rated * 1e3;
    }

    /// <returns>How long the current may have been over the tripping level without a break.</returns>
    private long FollowHeavy(Reading load, double rated, bool adjoins)
    {
        bool heavy = IsHeavy(load, rated);
        bool fillsReport = heavy && load.OverloadMs >= MostOfPeriod * load.PeriodMs;
        bool goesOn = adjoins && (fillsReport || _heavyFillsReport);
        long runMs = heavy ? load.OverloadMs + (goesOn ? _heavyMs : 0) : 0;

        // A report with a break in it may end one run and begin the next, but no run goes through it.
        _heavyMs = load.OverloadMs >= load.PeriodMs - SlackMs ? runMs : Math.Min(runMs, load.OverloadMs);
        _heavyFillsReport = fillsReport;
        return fillsReport || goesOn ? runMs : 0;
    }
}
