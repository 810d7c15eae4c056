using FireRisk.Field.Link;
using FireRisk.Files.Carried;
using FireRisk.Meter.Calibrations;

namespace FireRisk.Field.Calibrating;

/// <summary>Errors as found and as left, with their uncertainty, worked out by the firmware's own curves.</summary>
internal static class Verification
{
    private const double Coverage = 2;

    /// <summary>Throws unless every channel has a check point, and every point is within its limit.</summary>
    public static IReadOnlyList<RecordedChannel> Of(IReadOnlyList<Observation> observations, Calibration found, Calibration left)
    {
        double bare = CurveFit.LoopLine(observations).Bare;
        IEnumerable<IGrouping<Channel, Observation>> channels = observations
            .OrderBy(seen => (seen.Point.Input?.Measurand, seen.Point.Input?.Number, seen.Channel, seen.Reference))
            .GroupBy(seen => seen.Channel);
        return [.. channels.Select(channel => Verified(channel.First(), [.. channel.Select(Recorded)]))];

        RecordedPoint Recorded(Observation seen) => new(
            seen.Point.Setting,
            seen.Point.IsCheck,
            seen.Reference,
            seen.Indicated(found, bare),
            seen.Indicated(left, bare),
            Coverage * double.Hypot(Rectangular(seen.Reference * seen.Point.Percent / 100), seen.Scatter),
            seen.Point.Measurand.Limit(seen.Reference));
    }

    /// <summary>The standard uncertainty of a quantity known only to lie within ± a limit (JCGM 100, 4.3.7).</summary>
    public static double Rectangular(double limit) => limit / Math.Sqrt(3);

    private static RecordedChannel Verified(Observation first, RecordedPoint[] points)
    {
        if (!points.Any(point => point.IsCheck))
        {
            throw new MeterException($"no check point fell on {first.ChannelName}, so its fit is not verified.");
        }

        if (points.FirstOrDefault(point => !(Math.Abs(point.AsLeft - point.Reference) <= point.Limit)) is { } failed)
        {
            string unit = first.Unit;
            throw new ChannelRefusedException(
                first.Channel,
                $"{first.ChannelName} fails at {failed.Setting}: it would read {Amount.Text(failed.AsLeft, unit)} for " +
                $"{Amount.Text(failed.Reference, unit)}, and the limit is ±{Amount.Text(failed.Limit, unit)}. " +
                "Check this channel's references and leads.");
        }

        // The least certain comparison, with the largest error left standing for what happens between the points.
        double comparison = points.Max(point => point.Percent(point.Uncertainty / Coverage)) ?? 0;
        double between = Rectangular(points.Max(point => Math.Abs(point.AsLeftPercent ?? 0)));
        return new RecordedChannel(first.ChannelName, first.Unit, Coverage * double.Hypot(comparison, between), points);
    }
}
