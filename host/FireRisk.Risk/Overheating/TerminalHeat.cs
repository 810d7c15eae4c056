using FireRisk.Risk.Contacts;
using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Overheating;

/// <summary>One terminal's probe, against what its load and its surroundings explain.</summary>
internal sealed class TerminalHeat
{
    // An open or shorted probe reads at an end of its scale.
    private const double ColdestCelsius = -35;
    private const double HottestCelsius = 250;

    private const double FastMs = 4 * Ms.Minute;
    private const double SlowMs = 25 * Ms.Minute;
    private const double RoomMs = 2 * Ms.Hour;
    private const long LongestGapMs = 20 * Ms.Minute;
    private const long LessonMs = 10 * Ms.Minute;
    private const int FewestLessons = 144;
    private const int MostLessons = 14 * 144;

    private readonly WarmingModel _model = new();
    private State _state = new() { LoadMs = Ms.Never, ProbeMs = Ms.Never, JudgedMs = Ms.Never, LessonMs = Ms.Never };

    /// <summary>A terminal cools with its load and is no better for it, so only a repair ends the finding.</summary>
    public Episode Episode { get; } = new(null);

    /// <summary>For each hour, the highest temperature that was measured, and the highest that was explained.</summary>
    public Trace Measured { get; } = new(Ms.Hour, 7 * 24);

    public Trace Explained { get; } = new(Ms.Hour, 7 * 24);

    public long ProbeMs => _state.ProbeMs;

    public bool HasProbe => _state.ProbeMs != Ms.Never;

    public bool IsProbeFaulty => _state.BadReadings > 1;

    public bool IsLearning => _state.Lessons < FewestLessons;

    public double Celsius => _state.Celsius;

    /// <summary>The square of the load's share of the rating, as the terminal feels it.</summary>
    public double SlowLoad => _state.Slow;

    public void AddLoad(long timeMs, double shareOfRating)
    {
        double gapMs = Math.Max(0, timeMs - _state.LoadMs);
        if (gapMs > LongestGapMs)
        {
            _state.WarmFromMs = timeMs + (2 * (long)SlowMs);
        }

        double heating = ((shareOfRating * shareOfRating) + _state.Heating) / 2;
        _state.Fast += (heating - _state.Fast) * gapMs / (gapMs + FastMs);
        _state.Slow += (heating - _state.Slow) * gapMs / (gapMs + SlowMs);
        (_state.LoadMs, _state.Heating) = (timeMs, shareOfRating * shareOfRating);
    }

    /// <summary>True if the finding has begun or become worse.</summary>
    public bool AddProbe(Channel channel, long timeMs, double reading, double? ambient)
    {
        bool follows = timeMs - _state.ProbeMs <= LongestGapMs && _state.BadReadings == 0;

        // The lower of two readings in a row, so that one glitch raises nothing.
        double celsius = Math.Min(reading, _state.Celsius);
        (_state.ProbeMs, _state.Celsius) = (timeMs, reading);
        if (reading is < ColdestCelsius or > HottestCelsius)
        {
            _state.BadReadings++;
            return false;
        }

        _state.BadReadings = 0;
        SiteSettings settings = channel.Point.Settings;
        bool isDue = timeMs - _state.JudgedMs >= Ms.Minute || celsius >= settings.TerminalWarningCelsius;
        if (!follows || !isDue)
        {
            return false;
        }

        double explained = Explain(channel, timeMs, celsius, ambient, out double sureKelvin);
        Measured.Widen(timeMs, celsius, celsius);
        Explained.Widen(timeMs, explained, explained);
        return Severity(celsius, sureKelvin, settings) is { } severity && Episode.Note(timeMs, severity, celsius, explained);
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Field(ref _state);
        _model.Keep(snapshot);
        Episode.Keep(snapshot);
        Measured.Keep(snapshot);
        Explained.Keep(snapshot);
    }

    private static ContactSeverity? Severity(double celsius, double kelvin, SiteSettings settings)
    {
        if (celsius >= settings.TerminalCriticalCelsius || kelvin >= 4 * settings.TerminalRiseKelvin)
        {
            return ContactSeverity.Critical;
        }

        if (celsius >= settings.TerminalWarningCelsius || kelvin >= 2 * settings.TerminalRiseKelvin)
        {
            return ContactSeverity.Warning;
        }

        return kelvin >= settings.TerminalRiseKelvin ? ContactSeverity.Advisory : null;
    }

    private double Explain(Channel channel, long timeMs, double celsius, double? ambient, out double sureKelvin)
    {
        double others = channel.Point.Channels.Where(other => other != channel).Sum(other => other.Heat.SlowLoad);
        ReadOnlySpan<double> load = [ambient is null ? 0 : 1, _state.Fast, _state.Slow, others];
        double warming = _model.Kelvin(load);
        double surroundings = Surroundings(timeMs, celsius - warming, ambient);
        double kelvin = celsius - surroundings - warming;
        double doubt = _model.DoubtKelvin(load);
        bool knowsLoad = timeMs >= _state.WarmFromMs;
        sureKelvin = knowsLoad && !IsLearning ? kelvin - (2 * doubt) : 0;

        // After two weeks only loads that are new teach it, so that a slow fault is not learned away.
        bool isNew = _state.Lessons < MostLessons || doubt > 1;
        bool isSound = sureKelvin < channel.Point.Settings.TerminalRiseKelvin && Episode.SeverityAt(timeMs) is null;
        if (knowsLoad && isNew && isSound && timeMs - _state.LessonMs >= LessonMs)
        {
            _model.Learn(load, celsius - surroundings);
            (_state.LessonMs, _state.Lessons) = (timeMs, _state.Lessons + 1);
        }

        return surroundings + warming;
    }

    private double Surroundings(long timeMs, double unloadedCelsius, double? ambient)
    {
        double gapMs = timeMs - _state.JudgedMs;
        _state.JudgedMs = timeMs;
        if (ambient is { } air)
        {
            // The terminal stays warm for a while after a door is opened.
            _state.Room += (air - _state.Room) * gapMs / (gapMs + SlowMs);
            return Math.Max(air, _state.Room);
        }

        // With no thermometer for the air, the terminal itself tells it, best when it carries little.
        double followsMs = RoomMs * (0.25 + (20 * _state.Slow));
        _state.Room += (unloadedCelsius - _state.Room) * gapMs / (gapMs + followsMs);
        return _state.Room;
    }

    private struct State
    {
        public long LoadMs;
        public long WarmFromMs;
        public double Heating;
        public double Fast;
        public double Slow;
        public long ProbeMs;
        public double Celsius;
        public long BadReadings;
        public long JudgedMs;
        public double Room;
        public long LessonMs;
        public long Lessons;
    }
}
