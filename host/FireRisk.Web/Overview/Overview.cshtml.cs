using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;

namespace FireRisk.Web.Overview;

internal sealed class OverviewPage(PortfolioQueries portfolio, AlertQueries alerts, SiteStore sites, BoardLists lists)
    : DashboardPage
{
    public Tally Tally { get; private set; } = null!;

    public Listing<BoardSummary> Boards { get; private set; } = null!;

    public BoardList List { get; private set; } = null!;

    public Listing<BuildingSummary> Buildings { get; private set; } = null!;

    public Listing<Alert> Alerts { get; private set; } = null!;

    public bool SiteIsDescribed => sites.Current.Site.Buildings.Count > 0;

    public bool HasMeter =>
        portfolio.Boards(new BoardFilter { Buildings = Visitor.Buildings, MeteredOnly = true }, take: 0).Total > 0;

    public void OnGet()
    {
        Tally = new Tally(portfolio.Counts(Visitor.Buildings));
        Boards = portfolio.Boards(new BoardFilter { Buildings = Visitor.Buildings }, take: 12);
        List = lists.Of(Boards.Items, Time);
        Buildings = portfolio.Buildings(Visitor.Buildings, take: 5);
        Alerts = alerts.List(new AlertFilter { Buildings = Visitor.Buildings }, take: 5);
    }
}
