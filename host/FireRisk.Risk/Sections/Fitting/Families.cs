using FireRisk.Risk.Sections.Checking;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Sections.Fitting;

/// <summary>Decides what each live channel is compared with. A lost meter hands its children to the next one upstream.</summary>
internal static class Families
{
    public static Family[] Of(IReadOnlyList<WatchedPoint> points)
    {
        foreach (WatchedPoint point in points.OrderBy(point => point.Ancestors.Count()))
        {
            AssignPhases(point);
        }

        List<Family> families = [];

        // A misplaced point is kept apart, since its current may be in another's already.
        foreach (var fed in points.Where(point => point.IsLive)
            .GroupBy(point => (Upstream: UpstreamOf(point), DescriptionMessages.IsMisplaced(point))))
        {
            families.AddRange(fed.Key.Upstream is { } upstream ? Below(upstream, fed) : AtTheTop([.. fed]));
        }

        return [.. families];
    }

    /// <summary>The nearest live meter towards the supply that measures all of the point's phases.</summary>
    public static WatchedPoint? UpstreamOf(WatchedPoint point) =>
        point.Ancestors.FirstOrDefault(above => above.IsLive && (above.IsThreePhase || !point.IsThreePhase));

    private static void AssignPhases(WatchedPoint point)
    {
        int inherited = point.Parent?.Channels is [{ } only] ? only.Phase : 0;
        foreach (Channel channel in point.Channels)
        {
            int?[] candidates = point.IsThreePhase
                ? [channel.PhaseFinder.Found, channel.Label]
                : [inherited, channel.PhaseFinder.Found, point.Description.Phase];
            channel.Phase = candidates.FirstOrDefault(phase => phase > 0) ?? 0;
        }
    }

    private static IEnumerable<Channel> Live(WatchedPoint point) => point.Channels.Where(channel => channel.IsLive);

    private static IEnumerable<Family> Below(WatchedPoint upstream, IEnumerable<WatchedPoint> points)
    {
        bool isThreePhase = upstream.IsThreePhase;
        (Channel Channel, Channel? Reference)[] pairs =
        [
            .. points.SelectMany(Live)
                .Select(channel =>
                    (channel, Live(upstream).FirstOrDefault(above => !isThreePhase || above.Phase == channel.Phase)))
                .Where(pair => pair.Item2 is not null),
        ];
        if (pairs.Length > 0)
        {
            yield return new VoltageDifferences(
                upstream, [.. pairs.Select(pair => pair.Channel)], [.. pairs.Select(pair => pair.Reference!)]);
        }
    }

    private static IEnumerable<Family> AtTheTop(WatchedPoint[] points)
    {
        Channel[][] phases =
        [
            .. points.Where(point => !point.IsThreePhase).Select(point => Live(point).First())
                .GroupBy(channel => channel.Phase).Select(phase => phase.ToArray()).Where(phase => phase.Length > 1),
        ];
        Channel[] compared = [.. phases.SelectMany(phase => phase)];
        if (compared.Length > 0)
        {
            yield return new VoltageDifferences(null, compared, [.. phases.SelectMany(phase => phase.Skip(1).Append(phase[0]))]);
        }

        // A single-phase meter that has always stood alone is judged by its loop readings instead.
        foreach (WatchedPoint point in points.Except(compared.Select(channel => channel.Point)))
        {
            if (point.IsThreePhase || point.Parent is not null)
            {
                yield return new LoadSteps([.. Live(point)]);
            }
        }
    }
}
