namespace FireRisk.Risk.Contacts.Tracking;

/// <summary>
/// Limits a probe's temperature to what the weather could explain. A bad joint warms the probe on its terminal, and taking
/// that for warm copper would subtract the fault from itself.
/// </summary>
internal sealed class ProbeWarming
{
    private const double LearningDays = 3;
    private const double FollowingDays = 10;
    private const double MemoryDays = 60;

    // The most that the seasons add in a day and in all, and a warm spell on top of them.
    private const double SeasonKelvinPerDay = 0.25;
    private const double SeasonKelvin = 30;
    private const double SpellKelvin = 8;

    // Once a joint is known to be heating, any warming is more likely its own.
    private const double AlarmedShare = 0.4;

    private double _firstDay = double.NaN;
    private double _lastDay;
    private double _meanCelsius;
    private double _usualCelsius;
    private double _coolestCelsius;
    private double _swingKelvin;
    private double _ceilingCelsius = double.PositiveInfinity;

    public double Limit(double celsius) => Math.Min(celsius, _ceilingCelsius);

    public void Note(double day, double celsius, bool isAlarmed)
    {
        if (double.IsNaN(_firstDay))
        {
            (_firstDay, _lastDay, _meanCelsius) = (day, day, celsius);
        }

        double days = day - _lastDay;
        _lastDay = day;
        _meanCelsius += (celsius - _meanCelsius) * days / (1 + days);
        if (day - days - _firstDay <= LearningDays)
        {
            _usualCelsius = _coolestCelsius = _meanCelsius;
            _swingKelvin = Math.Max(_swingKelvin, _meanCelsius - celsius);
            return;
        }

        double share = isAlarmed ? AlarmedShare : 1;
        double followedKelvin = (_meanCelsius - _usualCelsius) * Math.Min(1, days / FollowingDays);
        _usualCelsius += Math.Min(followedKelvin, share * SeasonKelvinPerDay * days);
        _coolestCelsius = Math.Min(_coolestCelsius, _usualCelsius);

        // Only readings below the usual show the daily swing, as no fault cools a probe.
        double belowKelvin = Math.Min(_usualCelsius, _meanCelsius) - celsius;
        _swingKelvin = Math.Max(belowKelvin, _swingKelvin * Math.Exp(-days / MemoryDays));
        _ceilingCelsius = Math.Min(_usualCelsius, _coolestCelsius + SeasonKelvin) + _swingKelvin + (share * SpellKelvin);
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Field(ref _firstDay);
        snapshot.Field(ref _lastDay);
        snapshot.Field(ref _meanCelsius);
        snapshot.Field(ref _usualCelsius);
        snapshot.Field(ref _coolestCelsius);
        snapshot.Field(ref _swingKelvin);
        snapshot.Field(ref _ceilingCelsius);
    }
}
