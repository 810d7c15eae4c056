using FireRisk.Service.Evidence;
using FireRisk.Service.Portfolio;
using FireRisk.Web.Boards;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Inspections;

internal sealed class SchedulePage(PortfolioQueries portfolio, BoardSchedules schedules, InspectionLog log) : OneBoardPage(
    portfolio)
{
    private const int MostOfACircuit = 30;

    /// <summary>The lines of each visit, latest first.</summary>
    public List<ScheduleLine[]> Visits => field ??=
    [
        .. schedules.Of(Board.Id)
            .SelectMany(circuit => circuit.Stored.TakeLast(MostOfACircuit).Select(stored => BoardSchedules.Then(circuit, stored)))
            .GroupBy(line => (line.Stored.Time, line.Stored.Inspector))
            .OrderByDescending(visit => visit.Key.Time)
            .Select(visit => visit.ToArray()),
    ];

    public IActionResult OnGet() => Page();

    public IActionResult OnPost(long inspection, string? why) => Attempt(() =>
    {
        log.Withdraw(Visitor, Board.Id, inspection, why);
        return Done("The results are withdrawn, and the alerts have followed.", Routes.Schedule(Board.Key));
    });
}
