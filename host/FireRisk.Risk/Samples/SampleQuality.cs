namespace FireRisk.Risk.Samples;

/// <summary>
/// Running measures of how much one channel's samples can tell. They follow a change of settings within minutes.
/// </summary>
internal struct SampleQuality
{
    private const double ShortMemory = 20;
    private const double StepMemory = 60;
    private const double LoadedAmps = 0.3;
    private const int MostWithoutLoad = 5;

    private long _latestMs;
    private double _volts;
    private double _amps;
    private long _voltsSinceMs;
    private int _voltsRepeats;
    private int _unfollowedSteps;
    private int _withoutLoad;
    private int _loaded;
    private int _quiet;
    private double _exceedingShare;
    private double _exportingShare;
    private double _fallingShare;
    private double _risingShare;
    private double _meanMoveVolts;
    private int _steps;
    private long _exportedAtMs;

    /// <summary>Samples whose voltage was fresh.</summary>
    public long Samples { get; private set; }

    public readonly double Volts => _volts;

    public double IntervalSeconds { get; private set; }

    /// <summary>
    /// A device that sends each quantity by itself can be cut off after its volts, so one sample decides nothing.
    /// </summary>
    public readonly bool HasLoad => _withoutLoad < MostWithoutLoad;

    public bool HasWatts { get; private set; }

    /// <summary>How far the voltage moves from one sample to the next under a steady load, as a standard deviation.</summary>
    public readonly double MoveVolts => 1.25 * _meanMoveVolts;

    /// <summary>No real supply stands still for a quarter of an hour, or while a kettle is switched.</summary>
    public readonly bool IsVoltageFixed =>
        _voltsRepeats >= 10 && (_latestMs - _voltsSinceMs >= 15 * 60_000 || _unfollowedSteps >= 3);

    public readonly bool ExceedsVoltAmps => _loaded >= 5 && _exceedingShare > 0.6;

    public readonly bool OnlyExports => _loaded >= 5 && _exportingShare > 0.95;

    public readonly bool IsReversed => _steps >= 4 && _risingShare > 0.5 && _risingShare > 4 * _fallingShare;

    /// <summary>The power is never negative, and the voltage plainly rises with it at some times and falls at others.</summary>
    public readonly bool LacksSign => _steps >= 20 && !IsReversed && _risingShare > 0.25 && _risingShare + _fallingShare > 0.6
        && _latestMs - _exportedAtMs > 30L * 86_400_000;

    public void Add(in Sample sample)
    {
        bool givesLoad = sample.InPhaseAmps is not null;
        _withoutLoad = givesLoad ? 0 : Math.Min(_withoutLoad + 1, MostWithoutLoad);
        HasWatts = givesLoad ? sample.Watts is not null : HasWatts;
        double amps = sample.InPhaseAmps ?? 0;
        if (!sample.IsLoadHeld && Math.Abs(amps) >= LoadedAmps)
        {
            NoteLoad(sample, amps);
        }

        if (sample.IsVoltageHeld)
        {
            return;
        }

        if (Samples++ > 0)
        {
            double seconds = Math.Max(0, sample.TimeMs - _latestMs) / 1000.0;
            seconds = Samples > 3 ? Math.Min(seconds, 1 + (4 * IntervalSeconds)) : seconds;
            IntervalSeconds += (seconds - IntervalSeconds) / Math.Min(Samples - 1, ShortMemory / 4);
            NoteChange(sample.Volts - _volts, amps - _amps);
        }

        if (sample.Volts != _volts)
        {
            (_voltsSinceMs, _voltsRepeats, _unfollowedSteps) = (sample.TimeMs, 0, 0);
        }

        _voltsRepeats = Math.Min(_voltsRepeats + 1, int.MaxValue - 1);
        (_latestMs, _volts, _amps) = (sample.TimeMs, sample.Volts, amps);
    }

    private static void Follow(ref double share, bool isSo, double memory) => share += ((isSo ? 1 : 0) - share) / memory;

    private void NoteLoad(in Sample sample, double amps)
    {
        _loaded = Math.Min(_loaded + 1, (int)ShortMemory);
        _exportedAtMs = amps < 0 ? sample.TimeMs : _exportedAtMs;

        // Whole amperes may be rounded down.
        double most = sample.Amps is { } rms ? (1.25 * rms) + (double.IsInteger(rms) ? 1 : 0.1) : double.PositiveInfinity;
        Follow(ref _exceedingShare, Math.Abs(amps) > most, _loaded);
        Follow(ref _exportingShare, amps < 0, _loaded);
    }

    private void NoteChange(double volts, double amps)
    {
        if (Math.Abs(amps) < LoadedAmps)
        {
            _quiet = Math.Min(_quiet + 1, 500);
            _meanMoveVolts += (Math.Min(Math.Abs(volts), 5) - _meanMoveVolts) / _quiet;
        }
        else if (Math.Abs(amps) >= LoopFit.LargeStepAmps)
        {
            _steps = Math.Min(_steps + 1, (int)StepMemory);
            _unfollowedSteps += Math.Abs(amps) >= 6 ? 1 : 0;
            double alongVolts = volts * Math.Sign(amps);
            double plainVolts = Math.Max(2 * MoveVolts, 0.15);
            Follow(ref _fallingShare, alongVolts < -plainVolts, _steps);
            Follow(ref _risingShare, alongVolts > plainVolts, _steps);
        }
    }
}
