using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Leakage;

/// <summary>One place's residual current: what it is now, what it has held, and what is usual.</summary>
internal sealed class ResidualCurrent
{
    private const int FewestUsualDays = 3;
    private const int UsualDays = 7;
    private const int FewestMeansInDay = 36;
    private const int MeansInHour = 6;
    private const long LongestGapMs = 6 * Ms.Minute;

    // A three-phase meter may give its one sensor's value with any phase, and 0 with the others.
    private readonly double[] _byLabel = new double[3];
    private readonly List<float> _today = [];
    private readonly List<float> _hour = [];
    private readonly List<float> _firstMedians = [];
    private TenMinuteMean _mean;
    private long _day;
    private long _latestMs = Ms.Never;
    private long _criticalSinceMs = long.MaxValue;
    private double _median;

    /// <summary>Damp dries, so a week with no sighting ends the finding.</summary>
    public Episode Episode { get; } = new(7 * Ms.Day);

    /// <summary>The lowest and highest ten-minute mean of each six hours.</summary>
    public Trace Course { get; } = new(6 * Ms.Hour, 4 * 60);

    public long LatestMs => _latestMs;

    public double MilliAmps => Math.Max(_byLabel[0], Math.Max(_byLabel[1], _byLabel[2]));

    /// <summary>The median of the first week's days. It never follows a later rise.</summary>
    public double? UsualMilliAmps => _firstMedians.Count >= FewestUsualDays ? Median(_firstMedians) : null;

    /// <summary>How far it lies over the usual, now or on the last whole day.</summary>
    public double RiseMilliAmps => Math.Max(MilliAmps, _median) - (UsualMilliAmps ?? 0);

    public Held Add(int label, long timeMs, double milliAmps, double criticalMilliAmps)
    {
        _byLabel[label - 1] = Math.Abs(milliAmps);
        double now = MilliAmps;
        if (now < criticalMilliAmps || timeMs - _latestMs > LongestGapMs)
        {
            _criticalSinceMs = long.MaxValue;
        }

        if (now >= criticalMilliAmps)
        {
            _criticalSinceMs = Math.Min(_criticalSinceMs, timeMs);
        }

        // Each sample stands for the ten seconds that follow it.
        bool isCritical = _criticalSinceMs <= timeMs - Ms.Minute + (10 * Ms.Second);
        _latestMs = timeMs;
        if (_mean.Add(timeMs, now) is not { } ended)
        {
            return new Held(isCritical, null, null);
        }

        Course.Widen(ended.StartMs, ended.Mean, ended.Mean);
        _today.Add((float)ended.Mean);
        _hour.Add((float)ended.Mean);
        _hour.RemoveRange(0, Math.Max(0, _hour.Count - MeansInHour));
        return new Held(isCritical, _hour.Count == MeansInHour ? _hour.Min() : null, EndDay(timeMs / Ms.Day));
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Fields(_byLabel);
        snapshot.Values(_today);
        snapshot.Values(_hour);
        snapshot.Values(_firstMedians);
        snapshot.Field(ref _mean);
        snapshot.Field(ref _day);
        snapshot.Field(ref _latestMs);
        snapshot.Field(ref _criticalSinceMs);
        snapshot.Field(ref _median);
        Episode.Keep(snapshot);
        Course.Keep(snapshot);
    }

    private static double Median(List<float> values) => values.Order().ElementAt(values.Count / 2);

    private double? EndDay(long day)
    {
        if (day == _day)
        {
            return null;
        }

        _day = day;
        if (_today.Count < FewestMeansInDay)
        {
            return null;
        }

        _median = Median(_today);
        _today.Clear();
        if (_firstMedians.Count < UsualDays)
        {
            _firstMedians.Add((float)_median);
        }

        return _median;
    }
}

/// <summary>What a sample completes: a minute at the critical current, the least of an hour, and a day's median.</summary>
internal readonly record struct Held(bool IsCritical, double? ForAnHour, double? DayMedian);
