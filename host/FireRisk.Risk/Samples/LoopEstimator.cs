using FireRisk.Risk.Contacts.Tracking;

namespace FireRisk.Risk.Samples;

/// <summary>Loop resistance from one channel's samples, R = −ΔV/Δ(P/V), in bounded memory.</summary>
/// <param name="mostSteps">At this many, the poorer half of the steps is dropped.</param>
internal sealed class LoopEstimator(int mostSteps)
{
    private const double RegularShare = 0.6;

    private readonly StepFinder _finder = new();
    private readonly List<LoadStep> _steps = [];
    private LastDigit _digit;
    private long _voltsAtMs;
    private long _loadAtMs;
    private long _loadIntervalMs;
    private double _regularity;
    private bool _isLoadPaired;

    public int LargeSteps => _steps.Count(step => Math.Abs(step.Amps) >= LoopFit.LargeStepAmps);

    public double DigitVolts => _digit.Size;

    /// <returns>Whether it completed a step.</returns>
    public bool Add(in Sample sample)
    {
        _digit.Note(sample.Volts);
        if (sample.InPhaseAmps is not { } amps)
        {
            return false;
        }

        if (!sample.IsLoadHeld)
        {
            NoteLoadReport(sample.TimeMs);
        }

        // A load that is reported on a change holds until the next report. One that is reported by the clock may have moved.
        bool isLoadStale = _isLoadPaired && _regularity > RegularShare;
        if (isLoadStale)
        {
            return false;
        }

        _voltsAtMs = sample.IsVoltageHeld ? _voltsAtMs : sample.TimeMs;
        if (sample.TimeMs - _voltsAtMs > StepFinder.SkewMs)
        {
            return Keep(_finder.AddLoad(sample.TimeMs, amps));
        }

        // More power than volts × amps: the two are from different sides of a step.
        if (RmsAmps(sample) is > 0 and double rms && Math.Abs(amps) > (1.25 * rms) + StepFinder.SmallestAmps)
        {
            return false;
        }

        _isLoadPaired = !sample.IsVoltageHeld;
        return Keep(_finder.Add(sample.TimeMs, sample.Volts, amps, RmsAmps(sample)));
    }

    /// <summary>Ends the present run of samples, as at the end of a log.</summary>
    public void Interrupt() => Keep(_finder.Interrupt());

    public LoopFit Fit() => LoopFit.Of(_steps, _digit.Size);

    /// <summary>Forgets the steps, so that the next fit is independent of the last.</summary>
    public void Reset() => _steps.Clear();

    public void Keep(Snapshot snapshot)
    {
        _finder.Keep(snapshot);
        snapshot.Items(_steps, mostSteps);
        snapshot.Field(ref _digit);
        snapshot.Field(ref _voltsAtMs);
        snapshot.Field(ref _loadAtMs);
        snapshot.Field(ref _loadIntervalMs);
        snapshot.Field(ref _regularity);
        snapshot.Field(ref _isLoadPaired);
    }

    // A utility meter's whole amperes would pass for reactive current.
    private static double RmsAmps(in Sample sample) => sample.Amps is { } amps && !double.IsInteger(amps) ? amps : 0;

    private void NoteLoadReport(long timeMs)
    {
        long intervalMs = timeMs - _loadAtMs;
        bool isRegular = Math.Abs(intervalMs - _loadIntervalMs) <= intervalMs / 8 && intervalMs >= 4000;
        _regularity += ((isRegular ? 1 : 0) - _regularity) / 8;
        (_loadAtMs, _loadIntervalMs, _isLoadPaired) = (timeMs, intervalMs, false);
    }

    private bool Keep(LoadStep? found)
    {
        if (found is not { } step)
        {
            return false;
        }

        if (_steps.Count == mostSteps)
        {
            HashSet<int> best = [.. Enumerable.Range(0, mostSteps).OrderByDescending(i => _steps[i].Worth).Take(mostSteps / 2)];
            LoadStep[] kept = [.. _steps.Where((_, i) => best.Contains(i))];
            _steps.Clear();
            _steps.AddRange(kept);
        }

        _steps.Add(step);
        return true;
    }
}
