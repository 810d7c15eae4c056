using FireRisk.Risk.Sections;
using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards.Watching;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Hazards.Sections;

/// <summary>Reads the buildings' watches for pages, the API and Home Assistant.</summary>
internal sealed class SectionQueries(Database database, SiteStore sites)
{
    /// <summary>Null if the building, or the board of a meter that has not been placed, has no samples.</summary>
    public LiveWatch? Watch(long unit)
    {
        using Sql sql = database.OpenSnapshot();
        return LiveWatch.OrNone(sql, sites.Read(sql).Site, unit);
    }

    /// <summary>By board, for those that have one.</summary>
    public Dictionary<long, Section> OfBuildings(IEnumerable<long> buildings)
    {
        using Sql sql = database.OpenSnapshot();
        Site site = sites.Read(sql).Site;
        return buildings.Distinct().SelectMany(building => LiveWatch.OrNone(sql, site, building)?.Sections ?? [])
            .ToDictionary(section => WatchUnit.PlaceOf(section.Point));
    }
}
