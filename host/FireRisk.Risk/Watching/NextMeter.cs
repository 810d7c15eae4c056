using FireRisk.Risk.Sites;

namespace FireRisk.Risk.Watching;

/// <summary>A place where one more meter would help, and why.</summary>
/// <param name="Gain">The wiring that it would bring into view, each run counted by its rated current.</param>
internal sealed record NextMeter(Place Place, double Gain, string Reason)
{
    // A meter inside a watched section shows nothing new, but says which half holds a joint.
    private const double SplittingShare = 0.1;

    /// <summary>Every place that has no meter, best first.</summary>
    public static IReadOnlyList<NextMeter> Ranked(Building building, Func<Place, bool> isMeasured)
    {
        Dictionary<Place, Place[]> routes = building.Places.ToDictionary(place => place, place => place.Upstream.ToArray());
        ILookup<Place, Place> beyond = routes.Keys.Where(isMeasured)
            .SelectMany(meter => routes[meter].TakeWhile(place => !isMeasured(place)).Select(place => (place, meter)))
            .ToLookup(pair => pair.place, pair => pair.meter);
        return
        [
            .. routes.Keys.Where(place => !isMeasured(place))
                .Select(place => Weigh(place, routes[place], beyond, isMeasured))
                .OrderByDescending(next => next.Gain),
        ];
    }

    private static NextMeter Weigh(Place place, Place[] upstream, ILookup<Place, Place> beyond, Func<Place, bool> isMeasured)
    {
        Place? above = upstream.FirstOrDefault(isMeasured);
        Place[] below = [.. beyond[place]];
        string names = Words.List(below.Select(meter => meter.Name));
        if (above is null && below.Length > 0)
        {
            double nearness = 1.0 / (1 + upstream.Length);
            return new NextMeter(
                place,
                below.Sum(meter => meter.RatedAmps) + (nearness * place.RatedAmps),
                $"It would cancel the supply from {names}, and show joints far smaller than a meter alone can.");
        }

        if (above is null)
        {
            return new NextMeter(place, place.RatedAmps / 2, "It would watch the whole loop from the supply to there.");
        }

        if (below.Length > 0)
        {
            return new NextMeter(
                place, SplittingShare * place.RatedAmps, $"It would narrow down a joint between {above.Name} and {names}.");
        }

        IEnumerable<Place> unseen = upstream.TakeWhile(other => !isMeasured(other) && !beyond.Contains(other)).Prepend(place);
        return new NextMeter(
            place,
            unseen.Sum(other => other.RatedAmps),
            $"It would bring the terminals and joints between {above.Name} and there into view.");
    }
}
