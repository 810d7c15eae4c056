using FireRisk.Risk.Assessments;
using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Assessments;

/// <summary>The assessment of `firerisk assess`, with what the meters know now in place of what the description states.</summary>
internal sealed class BuildingAssessments(
    Database database, SiteStore sites, CircuitQueries circuits, MonitoringSettings settings, TimeProvider clock)
{
    /// <summary>Null unless the site describes such a building, with a board.</summary>
    public Assessment? Of(long building)
    {
        DateTimeOffset now = clock.GetUtcNow();
        using Sql sql = database.OpenSnapshot();
        Site site = sites.Read(sql).Site;
        if (site.FindBuilding(building) is not { } described)
        {
            return null;
        }

        var loops = new LiveObservations(sql, circuits, described, now);
        var samples = new SampledObservations(sql, site, described, now, settings.StaleAfter);
        return Assessment.Of(described, site.DayOf(now), place => samples.Over(loops.At(place), place));
    }
}
