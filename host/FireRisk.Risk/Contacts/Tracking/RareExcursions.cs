using FireRisk.Risk.Excursions;
using MathNet.Numerics.Distributions;

namespace FireRisk.Risk.Contacts.Tracking;

/// <summary>
/// Finds a few large jumps in a fortnight. A meter that has always read wildly high now and then makes as many by chance, so
/// they must also be more than its own past accounts for. Jumps of one size need less: wild readings do not agree.
/// </summary>
internal sealed class RareExcursions
{
    private const int Kept = 12;

    // A meter that reads wildly gets many tries at a chance cluster. One that never has gets one.
    private const double ChanceIfFirst = 0.005;
    private const double ChanceIfNotFirst = 0.000005;
    private const double OneSizeFactor = 20;

    private readonly RepeatedExcursions _rule = new();

    // The latest jumps, newest first.
    private readonly (double Day, double Ohm)[] _jumps = new (double, double)[Kept];
    private int _count;
    private int _lesser;
    private double _watchedDays;
    private double _lastDay = double.NaN;
    private bool _isHigh;

    public HighSpell? Add(double day, double excessOhm, double noiseOhm, double limitOhm)
    {
        _watchedDays += double.IsNaN(_lastDay) ? 0 : Math.Min(day - _lastDay, 1);
        bool isHigh = excessOhm > Math.Max(2 * limitOhm, 4 * noiseOhm);
        if (isHigh && !_isHigh)
        {
            Array.Copy(_jumps, 0, _jumps, 1, Kept - 1);
            _jumps[0] = (day, excessOhm);
            _count = Math.Min(_count + 1, int.MaxValue - 1);
        }

        if (!isHigh && excessOhm > 6 * noiseOhm)
        {
            _lesser = Math.Min(_lesser + 1, Kept);
        }

        (_lastDay, _isHigh) = (day, isHigh);
        return _rule.Note(day, excessOhm, noiseOhm, limitOhm) && AreBeyondChance(day, noiseOhm)
            ? new HighSpell(_rule.FirstDay, _rule.TypicalOhm, Sustained: false)
            : null;
    }

    public void Keep(Snapshot snapshot)
    {
        _rule.Keep(snapshot);
        snapshot.Fields(_jumps);
        snapshot.Field(ref _count);
        snapshot.Field(ref _lesser);
        snapshot.Field(ref _watchedDays);
        snapshot.Field(ref _lastDay);
        snapshot.Field(ref _isHigh);
    }

    private bool AreBeyondChance(double day, double noiseOhm)
    {
        (double lowest, double highest) = (double.PositiveInfinity, 0);
        for (int recent = 1; recent <= Math.Min(_count, Kept); recent++)
        {
            (double since, double ohm) = _jumps[recent - 1];
            (lowest, highest) = (Math.Min(lowest, ohm), Math.Max(highest, ohm));
            if (recent < RepeatedExcursions.Fewest || day - since > RepeatedExcursions.WithinDays)
            {
                continue;
            }

            // That so many of all the earlier jumps should fall into so short a part of the time.
            double share = Math.Min(1, (day - since) / Math.Max(_watchedDays, 1));
            double chance = 1 - Binomial.CDF(share, _count - 1, recent - 2);
            bool areOfOneSize = highest - lowest <= (0.05 * highest) + (4 * noiseOhm);
            double most =
                (recent == _count && _lesser <= 1 ? ChanceIfFirst : ChanceIfNotFirst) * (areOfOneSize ? OneSizeFactor : 1);
            if (chance < most && day - since >= 2)
            {
                return true;
            }
        }

        return false;
    }
}
