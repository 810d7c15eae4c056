using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Overview;

internal sealed class BuildingPage(PortfolioQueries portfolio, AlertQueries alerts, SiteStore sites, BoardLists lists)
    : DashboardPage
{
    public long Id { get; private set; }

    public string Name => Described?.Name ?? Places.UnassignedName;

    /// <summary>Null for the meters that are in no building yet.</summary>
    public Building? Described { get; private set; }

    public Tally Tally { get; private set; } = null!;

    public Listing<BoardSummary> Boards { get; private set; } = null!;

    public BoardList List { get; private set; } = null!;

    public Listing<Alert> Alerts { get; private set; } = null!;

    public IActionResult OnGet(string? name)
    {
        if (HttpContext.VisibleBuilding(name) is not { } id)
        {
            return NotFound();
        }

        (Id, Described, Tally) = (id, sites.Current.Site.FindBuilding(id), new Tally(portfolio.Counts([id])));
        if (Described is null && Tally.Total == 0)
        {
            return NotFound();
        }

        Boards = portfolio.Boards(new BoardFilter { Buildings = [id] }, Paging.Skip, Paging.Size);
        List = lists.Of(Boards.Items, Time);
        Alerts = alerts.List(new AlertFilter { Buildings = [id] }, take: 10);
        return Page();
    }
}
