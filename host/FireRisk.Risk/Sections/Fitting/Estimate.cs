namespace FireRisk.Risk.Sections.Fitting;

/// <summary>A resistance, and the square of its standard deviation.</summary>
internal readonly record struct Estimate(double Ohm, double Variance)
{
    public static Estimate Unknown => new(0, double.PositiveInfinity);

    public bool IsKnown => double.IsFinite(Variance);

    public double DoubtOhm => Math.Sqrt(Variance);
}

/// <summary>The mean of estimates, each counted by its precision.</summary>
internal struct WeightedMean
{
    private double _weight;
    private double _sum;

    public readonly Estimate Result => _weight > 0 ? new Estimate(_sum / _weight, 1 / _weight) : Estimate.Unknown;

    public void Add(double ohm, double variance)
    {
        _weight += 1 / variance;
        _sum += ohm / variance;
    }
}
