using FireRisk.Files.Carried;
using FireRisk.Meter.Calibrations;

namespace FireRisk.Field.Calibrating;

/// <summary>
/// Turns observations into a calibration. Check points take no part, and channels with no points keep their curves.
/// </summary>
internal static class CurveFit
{
    // A line through two points closer than this would be mostly their noise.
    private const double LeastSpacing = 1.15;

    // The ESP32's ADC bends by a few per cent over its usable span.
    private const double MostBend = 1.12;

    public static Calibration Fit(
        IReadOnlyList<Observation> observations, Calibration found, int id, DateTimeOffset time, DateTimeOffset due)
    {
        Curve[] curves = [.. Enum.GetValues<Channel>().Select(found.CurveOf)];
        Calibration Current() => new(id, time.ToUnixTimeMilliseconds(), due.ToUnixTimeMilliseconds(), curves);

        // The ranges come last, because a resistor's true current follows from the calibrated test voltage.
        foreach (IGrouping<Channel, Observation> channel in observations.Where(seen => !seen.Point.IsCheck)
            .GroupBy(seen => seen.Channel).OrderByDescending(channel => channel.Key))
        {
            Calibration soFar = Current();
            curves[(int)channel.Key] = channel.Key == Channel.Loop
                ? Through(channel.First(), [(LoopLine(channel).Slope, 1)])
                : Through(channel.First(), channel.Select(seen => (seen.Raw, seen.Actual(soFar))));
        }

        return Current();
    }

    /// <summary>Raw loop resistance against the resistance added. The supply's own is unknown, and is the intercept.</summary>
    public static (double Bare, double Slope) LoopLine(IEnumerable<Observation> observations)
    {
        Observation[] fitted = [.. observations.Where(seen => seen.Channel == Channel.Loop && !seen.Point.IsCheck)];
        return fitted.Length == 0
            ? (0, 1)
            : MathNet.Numerics.Fit.Line([.. fitted.Select(seen => seen.Reference)], [.. fitted.Select(seen => seen.Raw)]);
    }

    private static Curve Through(Observation first, IEnumerable<(double Raw, double Actual)> points)
    {
        List<List<(double Raw, double Actual)>> clusters = [];
        foreach ((double Raw, double Actual) point in points.OrderBy(point => point.Raw))
        {
            if (clusters.Count == 0 || point.Raw > LeastSpacing * clusters[^1][0].Raw)
            {
                clusters.Add([]);
            }

            clusters[^1].Add(point);
        }

        List<double> raw = [.. clusters.Select(cluster => cluster.Average(point => point.Raw))];
        List<double> actual = [.. clusters.Select(cluster => cluster.Average(point => point.Actual))];
        double[] gains = [.. points.Select(point => point.Actual / point.Raw)];
        bool plausible = gains.All(gain => gain > 1 / first.Point.MostGain && gain < first.Point.MostGain)
            && gains.Max() < MostBend * gains.Min()
            && actual.Zip(actual.Skip(1)).All(pair => 1.05 * pair.First < pair.Second);
        return plausible
            ? Bowed(raw, actual)
            : throw new ChannelRefusedException(
                first.Channel,
                $"{first.ChannelName} would need corrections from {Amount.Error(100 * (gains.Min() - 1))} to " +
                $"{Amount.Error(100 * (gains.Max() - 1))}, which no sound meter does. Check its references.");
    }

    // A bowed ADC has a gain that changes evenly, which a straight line between two far points misses. So the curve's spare
    // points go into its widest gaps, each with the mean of its neighbours' gains.
    private static Curve Bowed(List<double> raw, List<double> actual)
    {
        while (raw.Count is > 1 and < Curve.MaxPoints)
        {
            int above = Enumerable.Range(1, raw.Count - 1).MaxBy(i => raw[i] - raw[i - 1]);
            double middle = (raw[above - 1] + raw[above]) / 2;
            actual.Insert(above, middle * ((actual[above - 1] / raw[above - 1]) + (actual[above] / raw[above])) / 2);
            raw.Insert(above, middle);
        }

        return new Curve([.. raw], [.. actual]);
    }
}
