using FireRisk.Risk.ShortCircuits;
using FireRisk.Risk.Sites;
using static FireRisk.Risk.Digits;

namespace FireRisk.Risk.Assessments;

/// <summary>What the description alone shows to be wrong, whatever the building's figure is.</summary>
internal static class WiringDefects
{
    public static IEnumerable<string> Of(IEnumerable<Place> places) =>
        places.SelectMany(place => new[] { Overfused(place), NoRcdOnTt(place) }).OfType<string>();

    public static bool HasRcd(Place place) => place.Upstream.Prepend(place).Any(each => each.Circuit?.Rcd ?? each.Board.Rcd);

    /// <summary>A board that states no earthing has that of the board which feeds it.</summary>
    public static bool IsTt(Place place) =>
        place.Upstream.Prepend(place).Select(each => each.Board.Earthing).FirstOrDefault(known => known is not null)
            == Earthing.Tt;

    private static string? Overfused(Place place)
    {
        if (place.Circuit is not { Breaker: { } breaker, Sections.Count: > 0 } circuit)
        {
            return null;
        }

        bool ring = circuit.Ring ?? Circuit.IsNamedAsRing(circuit.Name);
        CableSection weakest = circuit.Sections.MinBy(section => CableRating.MostAmps(section, breaker.Kind, ring))!;
        double most = CableRating.MostAmps(weakest, breaker.Kind, ring);
        if (breaker.RatedAmps <= most)
        {
            return null;
        }

        string metal = weakest.Metal == Metal.Copper ? "copper" : "aluminium";
        return $"The {breaker.Name} at {place.Name} is too large for {Three(weakest.Mm2)} mm² {metal}, "
            + $"which takes at most {Math.Floor(most)} A{(ring ? " as a ring" : "")}.";
    }

    private static string? NoRcdOnTt(Place place) => place.Circuit is not null && IsTt(place) && !HasRcd(place)
        ? $"{place.Name} has TT earthing and no RCD, so a fault to earth may never be cleared."
        : null;
}
