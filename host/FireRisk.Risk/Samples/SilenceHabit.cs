namespace FireRisk.Risk.Samples;

/// <summary>Learns how long a device is usually quiet, since some report only on a change.</summary>
internal struct SilenceHabit
{
    private const long MinuteMs = 60_000;
    private const long DayMs = 24 * 60 * MinuteMs;
    private const long ShortestMs = 5 * MinuteMs;
    private const long LongestMs = 12 * 60 * MinuteMs;

    // Until a night has been seen, it may be one of those that are quiet for a quarter of an hour.
    private const long UnlearnedMs = 45 * MinuteMs;
    private const long MemoryMs = 7 * DayMs;
    private const int Margin = 3;

    private long _firstMs;
    private double _longestGapMs;

    /// <summary>0 before the first message.</summary>
    public long HeardAtMs { get; private set; }

    /// <summary>After this long without a sample, the device is silent.</summary>
    public readonly long AllowedMs =>
        Math.Clamp((long)(Margin * _longestGapMs), HeardAtMs - _firstMs < DayMs ? UnlearnedMs : ShortestMs, LongestMs);

    /// <summary>Takes a run of messages with no long gap in it.</summary>
    public void Hear(long firstMs, long lastMs)
    {
        Hear(firstMs);
        HeardAtMs = lastMs;
    }

    public void Hear(long arrivalMs)
    {
        if (HeardAtMs == 0)
        {
            _firstMs = arrivalMs;
        }
        else if (arrivalMs > HeardAtMs)
        {
            // An outage is no habit: it stretches the allowance by half, and only a quiet that keeps coming back does more.
            long gapMs = arrivalMs - HeardAtMs;
            double learnedMs = gapMs > AllowedMs ? AllowedMs / 2.0 : gapMs;
            _longestGapMs = Math.Max(learnedMs, _longestGapMs * Math.Exp(-(double)gapMs / MemoryMs));
        }

        HeardAtMs = arrivalMs;
    }
}
