using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;

namespace FireRisk.Web.Overview;

internal sealed class OverviewPage(PortfolioQueries portfolio, AlertQueries alerts, SiteStore sites, BoardLists lists)
    : DashboardPage
{
    private const int MostShown = 12;

    /// <summary>Many of the worst boards may share one alert, so more are read than are shown.</summary>
    private const int MostRead = 200;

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
        int inDanger = Tally.Boards.Where(count => count.Key >= Condition.Advisory).Sum(count => count.Value);
        var theirs = new BoardFilter { Buildings = Visitor.Buildings };
        Boards = portfolio.Boards(theirs, take: Math.Clamp(inDanger, MostShown, MostRead));
        BoardList all = lists.Of(Boards.Items, Time);
        List = all with { Others = [.. all.Others.Take(MostShown - all.Urgent.Count)] };
        Buildings = portfolio.Buildings(Visitor.Buildings, take: 5);
        Alerts = alerts.List(new AlertFilter { Buildings = Visitor.Buildings }, take: 5);
    }
}
