using FireRisk.Risk.Contacts.Tracking;

namespace FireRisk.Risk.Samples;

/// <summary>
/// Reduces one channel's samples to a load reading an hour, and to a loop reading whenever enough steps have come: at most
/// one an hour, each from new steps. The same samples always give the same readings, and memory is bounded.
/// </summary>
internal sealed class SampleReducer
{
    private const byte Version = 1;
    private const long HourMs = 3_600_000;
    private const int MostSteps = 256;

    // Steps gather until they are enough and agree. After most of a day fewer and poorer ones will do, and after a week
    // they are too old.
    private const long PatienceMs = 20 * HourMs;
    private const long LongestMs = 7 * 24 * HourMs;
    private const int EnoughSteps = 24;
    private const double GoodUncertainty = 0.08;
    private const double WorstUncertainty = 0.15;
    private const double GoodUncertaintyOhm = 0.005;

    // A sample that is only a little late is left out. One that is later starts a backlog.
    private const long LongestJitterMs = 60_000;

    private readonly LoopEstimator _loop = new(MostSteps);
    private LoadPeriod _load;
    private SampleQuality _quality;
    private long _latestMs = long.MinValue;
    private long _gatheringSinceMs;
    private bool _isOpen;

    /// <summary>The current over which time counts as overload.</summary>
    public double RatedAmps { get; set; } = 16;

    /// <summary>The time of the latest sample; null before the first.</summary>
    public long? LatestMs => _latestMs == long.MinValue ? null : _latestMs;

    public Fitness Fitness => Fitness.Of(_quality, _loop.DigitVolts);

    /// <exception cref="InvalidDataException">The bytes are damaged, or from a newer version.</exception>
    public static SampleReducer Restore(ReadOnlyMemory<byte> saved)
    {
        var reducer = new SampleReducer();
        Snapshot.Restore(Version, saved, reducer.Keep);
        return reducer;
    }

    public byte[] Save() => Snapshot.Save(Version, Keep);

    /// <summary>Takes the next sample, and adds to <paramref name="readings"/> those of the hour that it ends.</summary>
    public void Add(in Sample sample, List<Reduced> readings)
    {
        if (sample.TimeMs < _latestMs)
        {
            if (_latestMs - sample.TimeMs <= LongestJitterMs)
            {
                return;
            }

            Flush(readings);
            _loop.Reset();
            _latestMs = long.MinValue;
        }

        if (_latestMs == long.MinValue)
        {
            _gatheringSinceMs = sample.TimeMs;
        }

        CloseHourBefore(sample.TimeMs, readings);
        _load.Add(sample, RatedAmps);
        _quality.Add(sample);
        _loop.Add(sample);
        (_latestMs, _isOpen) = (sample.TimeMs, true);
    }

    /// <summary>
    /// Gives the readings of an hour that is over, as the next sample would. For a meter that has fallen silent.
    /// </summary>
    public void CloseHourBefore(long timeMs, List<Reduced> readings)
    {
        if (_isOpen && timeMs / HourMs > _latestMs / HourMs)
        {
            Close(readings, isPatient: timeMs - _gatheringSinceMs < PatienceMs);
        }
    }

    /// <summary>Gives whatever the samples so far allow, as at the end of a log.</summary>
    public void Flush(List<Reduced> readings)
    {
        _loop.Interrupt();
        if (_latestMs != long.MinValue)
        {
            Close(readings, isPatient: false);
        }
    }

    private void Close(List<Reduced> readings, bool isPatient)
    {
        _isOpen = false;
        if (_load.Close(RatedAmps) is { } load)
        {
            readings.Add(load);
        }

        // Such steps would give a wrong resistance, now or once the meter has been put right.
        if (_quality.ExceedsVoltAmps || _quality.LacksSign || _quality.IsReversed)
        {
            _loop.Reset();
        }

        ReducedLoop? loop =
            isPatient && _loop.LargeSteps < EnoughSteps ? null : Loop(isPatient ? GoodUncertainty : WorstUncertainty);
        if (loop is not null)
        {
            readings.Add(loop);
        }

        if (loop is not null || _latestMs - _gatheringSinceMs > LongestMs)
        {
            _loop.Reset();
            _gatheringSinceMs = _latestMs;
        }
    }

    private ReducedLoop? Loop(double mostUncertainty)
    {
        LoopFit fit = _loop.Fit();
        return fit.IsKnown && fit.UncertaintyOhm <= Math.Max(mostUncertainty * fit.Ohm, GoodUncertaintyOhm)
            ? new ReducedLoop(_latestMs, fit.Ohm, fit.UncertaintyOhm, fit.Steps)
            : null;
    }

    private void Keep(Snapshot snapshot)
    {
        _loop.Keep(snapshot);
        snapshot.Field(ref _load);
        snapshot.Field(ref _quality);
        snapshot.Field(ref _latestMs);
        snapshot.Field(ref _gatheringSinceMs);
        snapshot.Field(ref _isOpen);
    }
}
