namespace FireRisk.Risk.Contacts.Tracking;

/// <summary>
/// What is different about readings that are made from samples. Each is as good as the loads of its day, and they take in a
/// supply whose copper no thermometer sees.
/// </summary>
internal sealed class SampledReadings
{
    /// <summary>The share of such a loop by which it may swing either way, until a year has shown otherwise.</summary>
    public const double SeasonShare = 0.05;

    private const int Memory = 100;

    private bool _isActive;
    private double _sinceDay;
    private double _typicalLog;
    private int _count;
    private double _relativeVariance = 1;

    public bool IsActive => _isActive;

    public double SinceDay => _sinceDay;

    /// <summary>
    /// The latest reading's variance over the usual one. A stated uncertainty is itself noisy, so it counts by half.
    /// </summary>
    public double RelativeVariance => _relativeVariance;

    public void Note(double day, double? uncertaintyOhm)
    {
        if (_isActive != uncertaintyOhm is not null)
        {
            (_isActive, _sinceDay, _count, _relativeVariance) = (!_isActive, day, 0, 1);
        }

        if (uncertaintyOhm is > 0 and < ContactReading.MostOhm and double ohm)
        {
            _count = Math.Min(_count + 1, Memory);
            _typicalLog += (Math.Log(ohm) - _typicalLog) / _count;
            _relativeVariance = (1 + (ohm * ohm / Math.Exp(2 * _typicalLog))) / 2;
        }
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Field(ref _isActive);
        snapshot.Field(ref _sinceDay);
        snapshot.Field(ref _typicalLog);
        snapshot.Field(ref _count);
        snapshot.Field(ref _relativeVariance);
    }
}
