namespace FireRisk.Risk.Samples;

/// <summary>Sums up one channel's current over a period.</summary>
internal struct LoadPeriod
{
    // A device that reports on a change can be this quiet. Of a longer gap nothing is known.
    private const long LongestHoldMs = 16 * 60_000;

    private long _lastMs;
    private double _lastAmps;
    private bool _hasLast;
    private long _periodMs;
    private long _overloadMs;
    private double _ampMs;
    private double _peakAmps;

    public void Add(in Sample sample, double ratedAmps)
    {
        long gapMs = sample.TimeMs - _lastMs;
        if (_hasLast && gapMs is > 0 and <= LongestHoldMs)
        {
            _periodMs += gapMs;
            _overloadMs += _lastAmps > ratedAmps ? gapMs : 0;
            _ampMs += _lastAmps * gapMs;
            _peakAmps = Math.Max(_peakAmps, _lastAmps);
        }

        // Export heats a wire as import does. The watts say more where the amps are whole, or were not reported now.
        _hasLast = sample.InPhaseAmps is not null;
        (_lastMs, _lastAmps) = (sample.TimeMs, Math.Max(sample.Amps ?? 0, Math.Abs(sample.InPhaseAmps ?? 0)));
    }

    /// <summary>The period so far, if it covers any time. The next begins.</summary>
    public ReducedLoad? Close(double ratedAmps)
    {
        ReducedLoad? load = _periodMs > 0 ? new(_lastMs, _periodMs, _overloadMs, _ampMs / _periodMs, _peakAmps, ratedAmps) : null;
        (_periodMs, _overloadMs, _ampMs, _peakAmps) = (0, 0, 0, 0);
        return load;
    }
}
