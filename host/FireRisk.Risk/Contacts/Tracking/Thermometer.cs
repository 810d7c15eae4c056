namespace FireRisk.Risk.Contacts.Tracking;

/// <summary>The temperature to compensate by: the reading's own, or failing that the mean of the last day that had one.</summary>
internal sealed class Thermometer
{
    private const int LostAfterReadings = 12;
    private const double SlowDays = 20;

    // A cable in a wall follows the air this much later.
    private const double LagDays = 0.125;

    // An outage is sat out for three weeks. A meter that has never given a temperature is not waited for.
    private const double LostAfterDays = 21;
    private const double AbsentAfterDays = 2;

    // What is not known during an outage, besides the daily swing: the weather, and the march of the season.
    private const double WeatherKelvin = 3;
    private const double KelvinPerDay = 0.2;
    private const double SeasonKelvin = 8;

    private readonly ProbeWarming _warming = new();
    private double _lastCelsius;
    private double _meanCelsius = LoopModel.ReferenceCelsius;
    private double _slowCelsius = LoopModel.ReferenceCelsius;
    private double _lagKelvin;
    private double _swingVariance = WeatherKelvin * WeatherKelvin;
    private double _lastDay = double.NegativeInfinity;
    private int _missed;
    private bool _lost;

    /// <summary>True once temperatures have stayed away, so that the seasons go unseen.</summary>
    public bool IsLost => _lost;

    /// <summary>The readings in a row that an outage has left without a temperature. They all share its error.</summary>
    public int Missed => _lost ? 0 : _missed;

    /// <summary>How far the temperature strays from the day's mean.</summary>
    public double SwingVariance => _swingVariance;

    /// <summary>How far off the temperature may be on a day of an outage.</summary>
    public double DoubtKelvin(double day) => Missed == 0 ? 0 : double.Hypot(
        Math.Sqrt(_swingVariance + (WeatherKelvin * WeatherKelvin)),
        Math.Min(SeasonKelvin, KelvinPerDay * (day - Math.Max(_lastDay, 0))));

    /// <summary>For the latest reading, or for another as if it had been made then.</summary>
    public Warmth At(double? measured) => Plausible(measured) is { } celsius
        ? new(_warming.Limit(celsius), _lagKelvin, _slowCelsius)
        : new(_meanCelsius, 0, _slowCelsius);

    /// <summary>For readings that are known to come without one, so that none is waited for.</summary>
    public void GiveUp() => _lost = true;

    public void Note(double day, double? measured, bool isAlarmed)
    {
        if (Plausible(measured) is not { } celsius)
        {
            _missed = Math.Min(_missed + 1, int.MaxValue - 1);
            _lost |= _missed >= LostAfterReadings && day > (_lastDay < 0 ? AbsentAfterDays : _lastDay + LostAfterDays);
            return;
        }

        _warming.Note(day, celsius, isAlarmed);
        celsius = _warming.Limit(celsius);

        // The exact lag behind a temperature that has moved in a straight line since the last one.
        double days = day - _lastDay, lags = Math.Max(days / LagDays, 1e-6), kept = Math.Exp(-lags);
        _lagKelvin = (_lagKelvin * kept) - ((celsius - _lastCelsius) * (1 - kept) / lags);
        _meanCelsius += (celsius - _meanCelsius) * (_lastDay < 0 ? 1 : days / (1 + days));
        _swingVariance += (((celsius - _meanCelsius) * (celsius - _meanCelsius)) - _swingVariance) * Math.Min(0.05, days / 4);
        _slowCelsius += (_meanCelsius - _slowCelsius) * Math.Min(1, days / Math.Clamp(day / 2, 1e-6, SlowDays));
        (_lastCelsius, _lastDay, _missed, _lost) = (celsius, day, 0, false);
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Field(ref _lastCelsius);
        snapshot.Field(ref _meanCelsius);
        snapshot.Field(ref _slowCelsius);
        snapshot.Field(ref _lagKelvin);
        snapshot.Field(ref _swingVariance);
        snapshot.Field(ref _lastDay);
        snapshot.Field(ref _missed);
        snapshot.Field(ref _lost);
        if (snapshot.Version >= 2)
        {
            _warming.Keep(snapshot);
        }
    }

    // An open or shorted probe reads outside this range.
    private static double? Plausible(double? celsius) => celsius is > -45 and < 125 ? celsius : null;
}

/// <summary>The temperatures that the parts of a loop follow.</summary>
/// <param name="LagKelvin">How much warmer than the thermometer something is that follows it hours late.</param>
/// <param name="SlowCelsius">The mean of the last weeks, which the ground follows.</param>
internal readonly record struct Warmth(double Celsius, double LagKelvin, double SlowCelsius);
