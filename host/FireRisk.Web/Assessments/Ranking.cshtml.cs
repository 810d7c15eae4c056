using FireRisk.Service.Assessments;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Web.Assessments;

internal sealed class RankingPage(BuildingRanking ranking) : DashboardPage
{
    public Listing<BuildingFigure> Buildings { get; private set; } = null!;

    public void OnGet() => Buildings = ranking.WorstFirst(Visitor.Buildings, Paging.Skip, Paging.Size);
}
