using FireRisk.Risk.Contacts.Tracking;

namespace FireRisk.Risk.Excursions;

/// <summary>
/// Tells a joint that jumps and falls back from wild readings. Wild readings go both ways; a joint only adds resistance.
/// </summary>
internal sealed class RepeatedExcursions
{
    public const int Fewest = 4;
    public const double WithinDays = 14;

    private const double Limits = 3;
    private const double Deviations = 5;
    private const double ApartDays = 0.5 / 24;

    // The latest excursions, oldest first.
    private readonly double[] _days = [.. Enumerable.Repeat(double.NegativeInfinity, Fewest)];
    private readonly double[] _ohms = new double[Fewest];
    private double _contraryDay = double.NegativeInfinity;
    private double _contraryOhm;
    private bool _isHigh;

    public double FirstDay => _days[0];

    public double TypicalOhm => _ohms.Order().Skip(1).SkipLast(1).Average();

    /// <summary>Takes one reading's excess over the baseline. True if it begins an excursion that meets the rule.</summary>
    public bool Note(double day, double excessOhm, double noiseOhm, double limitOhm)
    {
        double largeOhm = Math.Max(Limits * limitOhm, Deviations * noiseOhm);
        if (excessOhm < largeOhm / 2)
        {
            _isHigh = false;
            if (excessOhm < -largeOhm / 2)
            {
                NoteContrary(day, -excessOhm);
            }

            return false;
        }

        if (excessOhm <= largeOhm || _isHigh || day - _days[^1] < ApartDays)
        {
            return false;
        }

        _isHigh = true;
        Array.Copy(_days, 1, _days, 0, Fewest - 1);
        Array.Copy(_ohms, 1, _ohms, 0, Fewest - 1);
        (_days[^1], _ohms[^1]) = (day, excessOhm);
        bool isContradicted = day - _contraryDay <= WithinDays && _contraryOhm > TypicalOhm / 2;
        return day - FirstDay <= WithinDays && !isContradicted;
    }

    /// <summary>Takes a reading as large as an excursion that no joint could have made.</summary>
    public void NoteContrary(double day, double ohm)
    {
        if (ohm >= _contraryOhm / 2 || day - _contraryDay > WithinDays)
        {
            (_contraryDay, _contraryOhm) = (day, ohm);
        }
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Fields(_days);
        snapshot.Fields(_ohms);
        snapshot.Field(ref _contraryDay);
        snapshot.Field(ref _contraryOhm);
        snapshot.Field(ref _isHigh);
    }
}
