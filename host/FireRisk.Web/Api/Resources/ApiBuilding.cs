using System.ComponentModel;
using FireRisk.Risk.Sites;
using FireRisk.Service.Hazards;
using FireRisk.Service.Portfolio;

namespace FireRisk.Web.Api.Resources;

[Description("A building. Meters that the site description does not mention are in one called Unassigned.")]
internal sealed class ApiBuilding(BuildingSummary building, Site site)
{
    [Description("For life. 0 for Unassigned.")]
    public long Id => building.Id;

    public string Name => building.Name;

    [Description("The condition of its worst board.")]
    public Condition Condition => building.Condition;

    [Description("How many of its boards are in each condition. A condition with none is left out.")]
    public IReadOnlyDictionary<Condition, int> Boards => building.Boards;

    public ApiBoard WorstBoard => new(building.Worst, site.Find(building.Worst.Id));
}
