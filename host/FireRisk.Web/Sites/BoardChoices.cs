using FireRisk.Risk.Sites;
using FireRisk.Service.People;

namespace FireRisk.Web.Sites;

/// <summary>The boards that something can be moved to. Of a large estate, one building's are listed at a time.</summary>
/// <param name="Except">Where it is now.</param>
/// <param name="FarEnds">Whether circuits are listed too.</param>
internal sealed record BoardChoices(List<Building> Buildings, List<Building> Listed, long? Except, bool FarEnds)
{
    private const int MostListed = 500;

    public bool IsPartial => Listed.Count < Buildings.Count;

    /// <param name="near">The building to list first.</param>
    public static BoardChoices Of(Site site, Visitor visitor, long near, long? except, bool farEnds)
    {
        List<Building> buildings =
        [
            .. site.Buildings.Where(building => visitor.CanChange(building.Id))
                .OrderBy(building => building.Id != near).ThenBy(building => building.Name, Names.Comparer),
        ];
        bool allFit = buildings.Sum(building => building.Boards.Count) <= MostListed;
        return new BoardChoices(buildings, allFit ? buildings : buildings[..1], except, farEnds);
    }
}
