using FireRisk.Risk.Contacts.Tracking;

namespace FireRisk.Risk.Overheating;

/// <summary>
/// How a sound terminal warms over its surroundings: a constant, plus shares of the squared load as it was minutes ago, as it
/// was half an hour ago, and on the other phases. Recursive least squares, from a guess that suits most terminals.
/// </summary>
internal sealed class WarmingModel
{
    public const int Terms = 4;

    private const double NoiseKelvin = 1.5;

    // In kelvin at the rated current.
    private readonly double[] _kelvin = [0, 8, 8, 0];
    private readonly double[] _covariance = [100, 0, 0, 0, 0, 900, 0, 0, 0, 0, 900, 0, 0, 0, 0, 25];

    public double Kelvin(ReadOnlySpan<double> load) => Dot(_kelvin, load);

    /// <summary>One standard deviation. It grows for loads that have not been seen.</summary>
    public double DoubtKelvin(ReadOnlySpan<double> load)
    {
        Span<double> spread = stackalloc double[Terms];
        return Math.Sqrt(Math.Max(0, Spread(load, spread)));
    }

    public void Learn(ReadOnlySpan<double> load, double kelvin)
    {
        Span<double> spread = stackalloc double[Terms];
        double variance = Spread(load, spread) + (NoiseKelvin * NoiseKelvin);
        double surprise = kelvin - Kelvin(load);
        for (int row = 0; row < Terms; row++)
        {
            _kelvin[row] += spread[row] * surprise / variance;
            for (int column = 0; column < Terms; column++)
            {
                _covariance[(row * Terms) + column] -= spread[row] * spread[column] / variance;
            }
        }
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Fields(_kelvin);
        snapshot.Fields(_covariance);
    }

    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right) =>
        (left[0] * right[0]) + (left[1] * right[1]) + (left[2] * right[2]) + (left[3] * right[3]);

    private double Spread(ReadOnlySpan<double> load, Span<double> spread)
    {
        for (int row = 0; row < Terms; row++)
        {
            spread[row] = Dot(_covariance.AsSpan(row * Terms), load);
        }

        return Dot(spread, load);
    }
}
