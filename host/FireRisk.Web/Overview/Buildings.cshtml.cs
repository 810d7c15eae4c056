using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;

namespace FireRisk.Web.Overview;

internal sealed class BuildingsPage(PortfolioQueries portfolio) : DashboardPage
{
    public Listing<BuildingSummary> Buildings { get; private set; } = null!;

    public void OnGet() => Buildings = portfolio.Buildings(Visitor.Buildings, Paging.Skip, Paging.Size);
}
