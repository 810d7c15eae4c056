using FireRisk.Files.Devices;

namespace FireRisk.Files.Logs;

/// <summary>
/// Finds the scale of one channel's numbers from physics: mains voltage is known, and watts cannot exceed volts × amps.
/// </summary>
/// <param name="isWattsStated">The user has given the unit of the power, so small numbers are not taken for kilowatts.</param>
internal sealed class UnitGuess(bool isWattsStated)
{
    private const int FewestLoaded = 5;
    private const int EnoughUnloaded = 500;
    private const double SmallestAmps = 0.3;
    private const double HighestRatio = 1.25;
    private const double LargestKilowatts = 50;

    private readonly List<(double Volts, double? Amps, double? Watts)> _seen = [];
    private Report _latest;
    private double? _voltsDivisor;
    private double _ampsDivisor = 1;
    private double _wattsScale = 1;
    private bool _ignoresWatts;

    public bool IsSettled { get; private set; }

    public void Observe(in Report report)
    {
        _latest.Update(report);
        if (report[Measure.Volts] is > 0 and double volts)
        {
            double? watts = _latest[Measure.Watts] - (_latest[Measure.ExportWatts] ?? 0);
            _seen.Add((volts, _latest[Measure.Amps] is { } amps ? Math.Abs(amps) : null, watts));
        }
    }

    /// <summary>Judges what has been observed. It stays open until there has been a load to judge by.</summary>
    public void Decide(Action<string> note)
    {
        if (_seen.Count == 0)
        {
            return;
        }

        _voltsDivisor ??= VoltsDivisor(note);
        if (!_latest.Has(Measure.Watts))
        {
            DecideFromAmps(note);
        }
        else if (!_latest.Has(Measure.Amps))
        {
            DecideFromWatts(note);
        }
        else
        {
            DecideFromBoth(note);
        }

        if (IsSettled || _seen.Count > EnoughUnloaded)
        {
            _seen.Clear();
            _seen.TrimExcess();
        }
    }

    public void Apply(ref Report report)
    {
        if (_voltsDivisor > 1)
        {
            report[Measure.Volts] /= _voltsDivisor;
        }

        if (_ampsDivisor > 1)
        {
            report[Measure.Amps] /= _ampsDivisor;
        }

        if (_ignoresWatts)
        {
            // The amps have no sign of their own.
            report[Measure.Watts] = report[Measure.ExportWatts] = null;
        }
        else if (_wattsScale != 1)
        {
            report[Measure.Watts] *= _wattsScale;
            report[Measure.ExportWatts] *= _wattsScale;
        }
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    private double VoltsDivisor(Action<string> note)
    {
        double volts = Median(_seen.Select(seen => seen.Volts));
        foreach ((double divisor, string unit) in new[] { (10.0, "tenths of a volt"), (100, "hundredths of a volt"),
            (1000, "mV") })
        {
            if (_seen.Count >= FewestLoaded && volts / divisor is >= 90 and <= 280)
            {
                note($"the voltage is read in {unit}, as it is near {volts:0}.");
                return divisor;
            }
        }

        return 1;
    }

    private bool LooksLikeMilliamps() => _seen.All(seen => seen.Amps is null || double.IsInteger(seen.Amps.Value))
        && _seen.Count(seen => seen.Amps > 400) >= FewestLoaded;

    private void DecideFromAmps(Action<string> note)
    {
        if (LooksLikeMilliamps())
        {
            _ampsDivisor = 1000;
            note("the current is read in mA, as it is in whole numbers of over 400.");
        }

        IsSettled = _ampsDivisor > 1 || _seen.Any(seen => seen.Amps is { } amps && !double.IsInteger(amps));
    }

    // A few watts cannot move the voltage. If these do, they are kilowatts.
    private void DecideFromWatts(Action<string> note)
    {
        if (isWattsStated || _seen.Any(seen => Math.Abs(seen.Watts ?? 0) > LargestKilowatts))
        {
            IsSettled = true;
            return;
        }

        // A voltage and its power may be logged in either order, so the fall is taken from one sample earlier.
        double[] drops =
        [
            .. from i in Enumerable.Range(2, Math.Max(0, _seen.Count - 2))
               let watts = _seen[i].Watts - _seen[i - 1].Watts ?? 0
               where Math.Abs(watts) > 0.25
               select (_seen[i - 2].Volts - _seen[i].Volts) / _voltsDivisor!.Value * Math.Sign(watts),
        ];
        int falls = drops.Count(drop => drop > 0);
        int rises = drops.Count(drop => drop < 0);
        if (falls - rises >= 3 * Math.Sqrt(falls + rises) && falls > 0 || (falls >= 6 && rises == 0 && Median(drops) > 0.5))
        {
            (_wattsScale, IsSettled) = (1000, true);
            note("the power is read in kW, as its small steps move the voltage. If it is in watts, give --unit watts=W.");
        }
    }

    private void DecideFromBoth(Action<string> note)
    {
        bool mayBeMilliamps = LooksLikeMilliamps();
        double[] amps = [.. _seen.Select(seen => seen.Amps ?? 0).OrderDescending()];
        if (amps.Length < FewestLoaded || amps[FewestLoaded - 1] < SmallestAmps)
        {
            return;
        }

        // The largest loads have the best power factor, and suffer least from whole amperes.
        double lowest = Math.Max(SmallestAmps, amps[FewestLoaded - 1] / 2);
        double ratio = Median(_seen.Where(seen => seen.Amps >= lowest)
            .Select(seen => Math.Abs(seen.Watts ?? 0) / (seen.Volts / _voltsDivisor!.Value * seen.Amps!.Value)));
        bool wholeAmps = Array.TrueForAll(amps, double.IsInteger);
        if (ratio < 0.15 && mayBeMilliamps)
        {
            (_ampsDivisor, ratio) = (1000, ratio * 1000);
            note("the current is read in mA, as volts × amps shows.");
        }

        double highest = wholeAmps ? HighestRatio * (lowest + 1) / lowest : HighestRatio;
        IsSettled = JudgeWatts(ratio, highest, note) || lowest / _ampsDivisor > 1;
    }

    private bool JudgeWatts(double ratio, double highest, Action<string> note)
    {
        if (ratio is > 0.0003 and < 0.00125)
        {
            _wattsScale = 1000;
            note("the power is read in kW, as volts × amps shows.");
            return true;
        }

        if (ratio <= highest)
        {
            return ratio > 0.6;
        }

        string impossible = $"the power is {ratio:0.#} times volts × amps, which is impossible.";
        foreach ((double divisor, string unit) in new[] { (10.0, "tenths of a watt"), (100, "hundredths of a watt"),
            (1000, "mW") })
        {
            if (ratio / divisor is > 0.7 and < 1.1)
            {
                _wattsScale = 1 / divisor;
                note($"{impossible} It is read in {unit}, to agree with the amps.");
                return true;
            }
        }

        _ignoresWatts = true;
        note($"{impossible} It may be the total of several phases. The amps are used instead.");
        return true;
    }
}
