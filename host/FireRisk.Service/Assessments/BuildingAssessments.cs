using FireRisk.Risk.Assessments;
using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Assessments;

/// <summary>The assessment of `firerisk assess`, with what the meters know now in place of what the description states.</summary>
internal sealed class BuildingAssessments(Database database, SiteStore sites, CircuitQueries circuits, TimeProvider clock)
{
    /// <summary>Null unless the site describes such a building, with a board.</summary>
    public Assessment? Of(long building)
    {
        DateTimeOffset now = clock.GetUtcNow();
        using Sql sql = database.OpenSnapshot();
        Site site = sites.Read(sql).Site;
        return site.FindBuilding(building) is { } described
            ? Assessment.Of(described, site.DayOf(now), new LiveObservations(sql, circuits, described, now).At)
            : null;
    }
}
