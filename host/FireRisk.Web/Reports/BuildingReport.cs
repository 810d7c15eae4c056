using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Words;
using FireRisk.Web.Boards;
using FireRisk.Web.Overview;

namespace FireRisk.Web.Reports;

internal sealed record ReportedBoard(BoardSummary Board, IReadOnlyList<CircuitView> Circuits, IReadOnlyList<Visit> Visits);

/// <summary>What a building's report says. Every board is listed, and the worst are also shown in detail.</summary>
internal sealed record BuildingReport(
    long Id,
    string Name,
    string? Address,
    IReadOnlyList<BoardSummary> Boards,
    IReadOnlyList<Alert> Alerts,
    IReadOnlyList<ReportedBoard> InDetail)
{
    public Tally Tally => new(Boards.CountBy(board => board.Condition).ToDictionary());
}

/// <summary>
/// Makes the printable report: one HTML file that needs nothing else, for the dashboard and for `firerisk report`.
/// </summary>
internal sealed class BuildingReports(
    PortfolioQueries portfolio,
    AlertQueries alerts,
    VisitLog visits,
    SiteStore sites,
    CircuitViews circuits,
    IServiceProvider services)
{
    private const int MostInDetail = 40;

    /// <summary>The described buildings, and the group of unplaced meters if there are any.</summary>
    public IReadOnlyList<string> BuildingNames =>
    [
        .. sites.Current.Site.Buildings.Select(building => building.Name)
            .Union(portfolio.Counts([Places.Unassigned]).Count > 0 ? [Places.UnassignedName] : []),
    ];

    public BuildingReport Gather(string name)
    {
        Building? building = sites.Current.Site.BuildingNamed(name);
        long id = building?.Id ?? Places.Unassigned;
        IReadOnlyList<BoardSummary> boards = portfolio.AllBoardsOf(id);
        return new BuildingReport(
            id,
            building?.Name ?? Places.UnassignedName,
            building?.Address,
            boards,
            alerts.List(new AlertFilter { Buildings = [id] }, take: int.MaxValue).Items,
            [
                .. boards.Take(MostInDetail).Select(board =>
                    new ReportedBoard(board, [.. circuits.Of(board.Id).Select(circuits.Detail)], visits.Of(board.Id))),
            ]);
    }

    public async Task<string> RenderAsync(BuildingReport report, LocalTime time)
    {
        await using AsyncServiceScope scope = services.CreateAsyncScope();
        var context = new DefaultHttpContext { RequestServices = scope.ServiceProvider };
        context.Features.Set(report);
        context.Features.Set(time);
        context.SetVisitor(new Visitor("Report", Role.Viewer, new HashSet<long> { report.Id }));
        return await Views.RenderAsync(context, "/Reports/Report.cshtml", report);
    }
}
