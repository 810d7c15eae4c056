using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Voltage;

/// <summary>How long one channel's voltage has been where it should not be.</summary>
internal sealed class ChannelVoltage
{
    private const long HeldMs = 5 * Ms.Second;
    private const long LongestGapMs = 6 * Ms.Minute;
    private const int PeriodsInWeek = 1008;

    // A lost neutral lifts a phase at once. Solar panels take their time.
    private const double SuddenShare = 0.04;
    private const double SuddenMs = Ms.Minute;
    private const double GradualShare = 0.07;
    private const double GradualMs = 10 * Ms.Minute;

    private readonly Trace _outsideByDay = new(Ms.Day, 6);
    private State _state = new()
    {
        LatestMs = Ms.Never,
        OverSinceMs = long.MaxValue,
        LiftedSinceMs = long.MaxValue,
        LowSinceMs = long.MaxValue,
        BlamedMs = Ms.Never,
    };

    /// <summary>The lowest and highest voltage of each hour.</summary>
    public Trace Hours { get; } = new(Ms.Hour, 7 * 24);

    public double Volts => _state.Volts;

    public long LatestMs => _state.LatestMs;

    public bool IsOver => _state.OverSinceMs <= LatestMs - HeldMs;

    public bool IsLifted => _state.LiftedSinceMs <= LatestMs - HeldMs;

    public bool IsLow => _state.LowSinceMs <= LatestMs - HeldMs;

    /// <summary>When it last showed the building's finding.</summary>
    public long BlamedMs { get => _state.BlamedMs; set => _state.BlamedMs = value; }

    /// <summary>
    /// If this sample ends ten minutes whose mean was out of tolerance: that mean, and their share of the week.
    /// </summary>
    /// <param name="isAnyLow">Whether another channel is low, so that this one's usual level must not follow it up.</param>
    public (double Volts, double Share)? Add(long timeMs, double volts, SiteSettings settings, bool isAnyLow)
    {
        double tolerance = settings.Volts * settings.VoltageTolerancePercent / 100;
        long gapMs = Math.Max(0, timeMs - _state.LatestMs);
        if (gapMs > LongestGapMs)
        {
            _state.OverSinceMs = _state.LiftedSinceMs = _state.LowSinceMs = long.MaxValue;
        }

        if (_state.UsualVolts == 0)
        {
            _state.UsualVolts = _state.RecentVolts = settings.Volts;
        }

        bool hasRisen = volts > _state.RecentVolts + (SuddenShare * settings.Volts)
            || volts > _state.UsualVolts + (GradualShare * settings.Volts);
        bool isLifted = hasRisen && volts > settings.Volts + tolerance;
        Hold(ref _state.LiftedSinceMs, isLifted, timeMs);
        Hold(ref _state.OverSinceMs, volts > settings.Volts * (1 + (settings.OvervoltagePercent / 100)), timeMs);
        Hold(ref _state.LowSinceMs, volts < settings.Volts - tolerance, timeMs);
        if (!isAnyLow)
        {
            _state.UsualVolts += (volts - _state.UsualVolts) * Math.Min(gapMs, LongestGapMs) / GradualMs;
            _state.RecentVolts += (volts - _state.RecentVolts) * Math.Min(gapMs / SuddenMs, 0.5);
        }

        (_state.LatestMs, _state.Volts) = (timeMs, volts);
        Hours.Widen(timeMs, volts, volts);
        if (_state.Mean.Add(timeMs, volts) is { } ended && Math.Abs(ended.Mean - settings.Volts) > tolerance)
        {
            return (ended.Mean, CountOutside(ended.StartMs) / PeriodsInWeek);
        }

        return null;
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Field(ref _state);
        _outsideByDay.Keep(snapshot);
        Hours.Keep(snapshot);
    }

    private static void Hold(ref long sinceMs, bool holds, long timeMs) =>
        sinceMs = holds ? Math.Min(sinceMs, timeMs) : long.MaxValue;

    private double CountOutside(long timeMs)
    {
        double today = _outsideByDay.Points.Where(day => timeMs - day.TimeMs < Ms.Day).Sum(day => day.High) + 1;
        _outsideByDay.Set(timeMs, today, today);
        return _outsideByDay.Points.Where(day => timeMs - day.TimeMs < 7 * Ms.Day).Sum(day => day.High);
    }

    private struct State
    {
        public long LatestMs;
        public double Volts;
        public double UsualVolts;
        public double RecentVolts;
        public long OverSinceMs;
        public long LiftedSinceMs;
        public long LowSinceMs;
        public long BlamedMs;
        public TenMinuteMean Mean;
    }
}
