using MathNet.Numerics.Distributions;

namespace FireRisk.Risk.Samples;

internal enum LoopShortfall
{
    None,
    TooFewSteps,
    TooNoisy,
    VoltageRisesWithLoad,
}

/// <summary>The one resistance that a set of load steps agrees on, with its 95 % interval; or what is missing.</summary>
/// <param name="UncertaintyOhm">One standard deviation, from the steps' scatter and the voltmeter's last digit.</param>
internal sealed record LoopFit(
    LoopShortfall Shortfall, int Steps, double Ohm = 0, double UncertaintyOhm = 0, double Low = 0, double High = 0)
{
    public const double LargeStepAmps = 1.5;

    private const int FewestLargeSteps = 3;
    private const int FewestSmallSteps = 20;
    private const int Passes = 12;

    // The reactance of the reference supply of IEC TR 60725 (0.4 + j0.25 Ω) stands for the most that a loop has.
    private const double LargestReactanceOhm = 0.25;
    private const double LargestReactanceShare = 0.625;

    public bool IsKnown => Shortfall == LoopShortfall.None;

    /// <summary>What is missing, as a sentence; null when the resistance is known.</summary>
    public string? Reason => Shortfall switch
    {
        LoopShortfall.None => null,
        LoopShortfall.TooFewSteps => "It takes 3 steady load steps of 1.5 A or more, or 20 of 0.5 A. " +
            "Switch a kettle or a heater on and off a few times.",
        LoopShortfall.VoltageRisesWithLoad => "The voltage rises with the load. Is the current clamp reversed?",
        _ => "The voltage does not follow the load steps closely enough. It takes more or larger steps.",
    };

    /// <summary>
    /// Small steps are often motors', whose error does not average out. They count unless the large steps contradict them.
    /// </summary>
    public static LoopFit Of(List<LoadStep> steps, double digitVolts)
    {
        LoadStep[] large = [.. steps.Where(step => Math.Abs(step.Amps) >= LargeStepAmps)];
        LoadStep[] small = [.. steps.Where(step => Math.Abs(step.Amps) < LargeStepAmps)];
        LoopFit? byLarge = large.Length >= FewestLargeSteps ? Robust(large, digitVolts) : null;
        if (small.Length < FewestSmallSteps)
        {
            return byLarge ?? new LoopFit(LoopShortfall.TooFewSteps, large.Length);
        }

        if (byLarge is { IsKnown: true } && byLarge.Contradicts(Robust(small, digitVolts)))
        {
            return byLarge;
        }

        return Robust([.. steps], digitVolts);
    }

    private bool Contradicts(LoopFit other) =>
        other.IsKnown && Math.Abs(Ohm - other.Ohm) > 3 * double.Hypot(UncertaintyOhm, other.UncertaintyOhm);

    // Geman and McClure's weights: a step that meets a neighbour's load, or a voltage from another moment, has next to no say.
    private static LoopFit Robust(ReadOnlySpan<LoadStep> steps, double digitVolts)
    {
        double roundingVolts = digitVolts / Math.Sqrt(6);
        double[] scratch = new double[steps.Length];
        double ohm = WeightedMedian(steps, scratch);
        var cutoff = default(Cutoff);
        for (int pass = 0; pass < Passes; pass++)
        {
            cutoff = pass < 3 ? new Cutoff(Scatter(steps, ohm, scratch), roundingVolts) : cutoff;
            ohm = Reweigh(steps, ohm, cutoff);
        }

        return WithInterval(steps, ohm, cutoff, digitVolts);
    }

    private static double WeightedMedian(ReadOnlySpan<LoadStep> steps, double[] ohms)
    {
        double[] weights = new double[steps.Length];
        for (int i = 0; i < steps.Length; i++)
        {
            (ohms[i], weights[i]) = (steps[i].Ohm, Math.Sqrt(steps[i].Worth));
        }

        Array.Sort(ohms, weights);
        int middle = 0;
        for (double left = (weights.Sum() / 2) - weights[0]; left > 0 && middle < ohms.Length - 1; left -= weights[middle])
        {
            middle++;
        }

        return ohms[middle];
    }

    // A median of few distances is often far too small, and would throw good steps away.
    private static double Scatter(ReadOnlySpan<LoadStep> steps, double ohm, double[] distances)
    {
        for (int i = 0; i < steps.Length; i++)
        {
            distances[i] = Math.Abs(steps[i].Ohm - ohm) * Math.Sqrt(steps[i].Worth);
        }

        Array.Sort(distances);
        return 1.4826 * distances[steps.Length / 2] * (1 + (5.0 / steps.Length));
    }

    private static double Reweigh(ReadOnlySpan<LoadStep> steps, double ohm, Cutoff cutoff)
    {
        (double sum, double total) = (0, 0);
        foreach (LoadStep step in steps)
        {
            double agreement = cutoff.Agreement(step, ohm);
            double weight = agreement * agreement * step.Worth;
            sum += weight * step.Ohm;
            total += weight;
        }

        return total > 0 ? sum / total : ohm;
    }

    private static LoopFit WithInterval(ReadOnlySpan<LoadStep> steps, double ohm, Cutoff cutoff, double digitVolts)
    {
        var sums = new Sums();
        foreach (LoadStep step in steps)
        {
            sums.Add(step, ohm, cutoff.Agreement(step, ohm), digitVolts);
        }

        if (sums.Used < FewestLargeSteps || sums.Slope <= 0)
        {
            return new LoopFit(LoopShortfall.TooNoisy, sums.Used);
        }

        double scatterOhm = sums.ScatterOhm();
        double roundingOhm = sums.RoundingOhm(digitVolts);
        double margin = Math.Max(StudentT.InvCDF(0, 1, Math.Min(sums.Used - 1, 200), 0.975) * scatterOhm, 2 * roundingOhm);
        if (margin >= ohm / 2)
        {
            return new LoopFit(ohm + margin < 0 ? LoopShortfall.VoltageRisesWithLoad : LoopShortfall.TooNoisy, sums.Used);
        }

        // Reactive current lowers the voltage too. That errs one way, however many steps there are.
        double reactiveOhm = Math.Min(LargestReactanceOhm, LargestReactanceShare * ohm) * sums.ReactiveShare;
        double low = ohm - double.Hypot(margin, Math.Max(0, reactiveOhm));
        double high = ohm + double.Hypot(margin, Math.Min(0, reactiveOhm));
        return new LoopFit(LoopShortfall.None, sums.Used, ohm, Math.Max(scatterOhm, roundingOhm), Math.Max(0, low), high);
    }

    /// <param name="Scatter">In volts, for a step of unit variance.</param>
    private readonly record struct Cutoff(double Scatter, double RoundingVolts)
    {
        private const double Deviations = 2;
        private const double LeastVolts = 0.01;

        /// <summary>1 for a step that agrees with the resistance, a half at two deviations, and falling towards 0.</summary>
        public double Agreement(LoadStep step, double ohm)
        {
            double missVolts = step.DropVolts - (ohm * step.Amps);
            double floorVolts = Math.Max(RoundingVolts * 3, LeastVolts);
            double variance = Math.Max(Scatter * Scatter * step.Variance, floorVolts * floorVolts);
            return 1 / (1 + (missVolts * missVolts / (Deviations * Deviations * variance)));
        }
    }

    private sealed class Sums
    {
        private const double LeastAgreement = 0.1;

        private double _weights;
        private double _worth;
        private double _squares;
        private double _pulls;
        private double _neighbours;
        private double _lastPull;
        private double _reactive;
        private double _squareAmps;
        private double _lastIdleVolts;
        private int _supplyLevels;

        public int Used { get; private set; }

        public double Slope { get; private set; }

        public double ReactiveShare => _reactive / _weights;

        public void Add(LoadStep step, double ohm, double agreement, double digitVolts)
        {
            if (agreement < LeastAgreement)
            {
                return;
            }

            double weight = agreement * agreement * step.Worth;
            double pull = weight * (step.Ohm - ohm);
            Used++;
            Slope += step.Worth * agreement * agreement * ((4 * agreement) - 3);
            _weights += weight;
            _worth += step.Worth;
            _squares += pull * pull / step.Worth;
            _pulls += pull * pull;
            _neighbours += pull * _lastPull;
            _reactive += weight * step.ReactiveAmps / step.Amps;
            _squareAmps += step.Amps * step.Amps;
            _lastPull = pull;
            if (Math.Abs(step.IdleVolts - _lastIdleVolts) >= 0.9 * digitVolts)
            {
                (_supplyLevels, _lastIdleVolts) = (_supplyLevels + 1, step.IdleVolts);
            }
        }

        // Huber's variance, or the sandwich where large steps scatter more. An "on" and its "off" may share a sample.
        public double ScatterOhm() =>
            Math.Sqrt(Math.Max(_squares * _worth / (Used - 1), _pulls) + Math.Max(0, 2 * _neighbours)) / Slope;

        // Rounding averages out only as far as the supply moves across the voltmeter's digits: three fresh roundings to a digit.
        public double RoundingOhm(double digitVolts) =>
            digitVolts * Math.Sqrt(Used / (6 * _squareAmps * Math.Clamp((3 * _supplyLevels) - 2, 1, Used)));
    }
}
