namespace FireRisk.Risk.Watching;

/// <summary>The mean of a quantity over each ten minutes of the clock.</summary>
internal struct TenMinuteMean
{
    public const long PeriodMs = 10 * Ms.Minute;

    private long _endMs;
    private long _count;
    private double _sum;

    /// <summary>Returns the mean of the period before, if this value begins a new one.</summary>
    public (long StartMs, double Mean)? Add(long timeMs, double value)
    {
        (long, double)? ended = null;
        if (timeMs >= _endMs)
        {
            if (_count > 0)
            {
                ended = (_endMs - PeriodMs, _sum / _count);
            }

            (_endMs, _count, _sum) = (timeMs - (timeMs % PeriodMs) + PeriodMs, 0, 0);
        }

        _count++;
        _sum += value;
        return ended;
    }
}
