using FireRisk.Risk.Sites;

namespace FireRisk.Risk.Watching;

/// <summary>A described run of wiring with no meter at its end, such as a riser.</summary>
internal sealed record Stretch(string Name, double RatedAmps);

/// <summary>A place that sends samples, and how it is wired to the next such place towards the supply.</summary>
/// <param name="Id">Stays the same for life. Saved state is found by it.</param>
/// <param name="RatedAmps">The rating of the device that protects this place's own feed.</param>
internal sealed record MeasuredPoint(string Id, string Name, double RatedAmps)
{
    public string? UpstreamId { get; init; }

    /// <summary>What lies between this place and that one, nearest first.</summary>
    public IReadOnlyList<Stretch> Route { get; init; } = [];

    /// <summary>1 to 3, where the description says which phase a single-phase place takes.</summary>
    public int? Phase { get; init; }

    /// <summary>The lowest rating of the RCDs that cover it; null with none.</summary>
    public double? RcdMilliAmps { get; init; }

    /// <summary>The measured places of a building, in the order of its description.</summary>
    /// <param name="idOf">Null for a place that sends no samples.</param>
    public static IReadOnlyList<MeasuredPoint> Of(Building building, Func<Place, string?> idOf) =>
        [.. building.Places.Where(place => idOf(place) is not null).Select(place => Of(place, idOf))];

    private static MeasuredPoint Of(Place place, Func<Place, string?> idOf)
    {
        Place[] upstream = [.. place.Upstream];
        Place[] route = [.. upstream.TakeWhile(other => idOf(other) is null)];
        return new MeasuredPoint(idOf(place)!, place.Name, Protection(place, route))
        {
            UpstreamId = upstream.Skip(route.Length).Select(idOf).FirstOrDefault(),
            Route = [.. route.Select(other => new Stretch(other.Name, other.RatedAmps))],
            Phase = route.Prepend(place).Select(other => other.Board.Phase).FirstOrDefault(phase => phase is not null),
            RcdMilliAmps = upstream.Prepend(place).Min(RcdAt),
        };
    }

    private static double? RcdAt(Place place)
    {
        (bool isFitted, double? milliAmps) = place.Circuit is { } circuit
            ? (circuit.Rcd, circuit.RcdMilliAmps)
            : (place.Board.Rcd, place.Board.RcdMilliAmps);
        return isFitted ? milliAmps ?? place.Settings.RcdMilliAmps : null;
    }

    // A breaker that feeds this board alone is what protects its feed. One that feeds several protects their riser.
    private static double Protection(Place place, Place[] route)
    {
        bool hasOwnBreaker = place.Circuit is null
            && route is [{ Circuit: not null }, ..]
            && place.Building.Boards.Count(board => board.FedBy == place.Board.FedBy) == 1;
        return hasOwnBreaker ? route[0].RatedAmps : place.RatedAmps;
    }
}
