using FireRisk.Simulator.Boards;

namespace FireRisk.Meter.Tests.Mains;

/// <summary>
/// IEC 61000-4-15's flickermeter for a 230 V lamp, fed with the voltage's envelope. It shares nothing with the firmware's
/// budget, which uses the analytical method of IEC 61000-3-3.
/// </summary>
internal static class Flickermeter
{
    private const int Hertz = 500;
    private const int PstSeconds = 600;
    private const int SettleSeconds = 20;

    // A sine of 0.25 % from peak to peak at 8.8 Hz is just perceptible, and reads 1.
    private static readonly double Threshold =
        Sensation(time => 1 + (0.00125 * Math.Sin(Math.Tau * 8.8 * time)), -SettleSeconds, 10).Max();

    /// <summary>Long-term severity over the two hours that hold the most dips, and the worst ten minutes in them.</summary>
    public static (double Plt, double WorstPst) Of(IReadOnlyList<Spell> dips, double depth)
    {
        Spell first = dips.MaxBy(start => dips.Count(dip => dip.FromUs - start.FromUs is >= 0 and < 7_195_000_000));
        double from = (first.FromUs * 1e-6) - 1;
        double[] pst = [.. Enumerable.Range(0, 12).Select(period => PstOf(dips, depth, from + (period * PstSeconds)))];
        return (Math.Cbrt(pst.Average(each => each * each * each)), pst.Max());
    }

    /// <param name="volts">The RMS voltage at a time, as a share of its mean.</param>
    public static double Pst(Func<double, double> volts, double from = 0)
    {
        double[] levels = Sensation(volts, from - SettleSeconds, PstSeconds);
        Array.Sort(levels);
        double Exceeded(params double[] percents) =>
            percents.Average(percent => levels[(int)(levels.Length * (1 - (percent / 100)))]) / Threshold;
        return Math.Sqrt((0.0314 * Exceeded(0.1)) + (0.0525 * Exceeded(0.7, 1, 1.5)) + (0.0657 * Exceeded(2.2, 3, 4))
            + (0.28 * Exceeded(6, 8, 10, 13, 17)) + (0.08 * Exceeded(30, 50, 80)));
    }

    private static double PstOf(IReadOnlyList<Spell> dips, double depth, double from)
    {
        Queue<Spell> coming = new(dips.Where(dip => dip.ToUs > (from - SettleSeconds) * 1e6));
        if (!coming.TryPeek(out Spell first) || first.FromUs > (from + PstSeconds) * 1e6)
        {
            return 0;
        }

        return Pst(Volts, from);

        double Volts(double time)
        {
            while (coming.TryPeek(out Spell dip) && dip.ToUs <= time * 1e6)
            {
                coming.Dequeue();
            }

            return coming.TryPeek(out Spell next) && next.FromUs <= time * 1e6 ? 1 - depth : 1;
        }
    }

    // Fifty values a second, after the filters have settled.
    private static double[] Sensation(Func<double, double> volts, double start, int seconds)
    {
        const double Lambda = Math.Tau * 4.05981, W1 = Math.Tau * 9.15494, W2 = Math.Tau * 2.27979;
        const double W3 = Math.Tau * 1.22535, W4 = Math.Tau * 21.9, Corner = Math.Tau * 35;
        Section[] lampAndEye =
        [
            new((0, 1, 0), (Math.Tau * 0.05, 1, 0)),
            .. new[] { 15, 45, 75 }.Select(degrees =>
                new Section((1, 0, 0), (1, 2 * Math.Sin(double.DegreesToRadians(degrees)) / Corner, 1 / (Corner * Corner)))),
            new((0, 1.74802 * W1, 0), (W1 * W1, 2 * Lambda, 1)),
            new((1, 1 / W2, 0), (1, (1 / W3) + (1 / W4), 1 / (W3 * W4))),
        ];
        var memory = new Section((1, 0, 0), (1, 0.3, 0));
        var levels = new double[seconds * Hertz / 10];
        for (int i = 0; i < (SettleSeconds + seconds) * Hertz; i++)
        {
            double share = volts(start + ((i + 0.5) / Hertz));
            double signal = (share * share) - 1;
            foreach (Section section in lampAndEye)
            {
                signal = section.Next(signal);
            }

            levels[Math.Max(0, i - (SettleSeconds * Hertz)) / 10] = memory.Next(signal * signal);
        }

        return levels;
    }

    /// <summary>A ratio of two polynomials in s, lowest power first, by the bilinear transform.</summary>
    private sealed class Section((double, double, double) top, (double, double, double) bottom)
    {
        // Keeps a decaying filter clear of subnormal numbers, which are slow.
        private const double Floor = 1e-30;

        private readonly (double Now, double Last, double Earlier) _in = Sampled(top);
        private readonly (double Now, double Last, double Earlier) _out = Sampled(bottom);
        private double _first;
        private double _second;

        public double Next(double input)
        {
            double output = ((_in.Now * input) + _first) / _out.Now;
            _first = (_in.Last * input) - (_out.Last * output) + _second;
            _second = (_in.Earlier * input) - (_out.Earlier * output) + Floor;
            return output;
        }

        private static (double, double, double) Sampled((double S0, double S1, double S2) p)
        {
            const double K = 2.0 * Hertz;
            return (p.S0 + (p.S1 * K) + (p.S2 * K * K), 2 * (p.S0 - (p.S2 * K * K)), p.S0 - (p.S1 * K) + (p.S2 * K * K));
        }
    }
}
