using FireRisk.Service.Alerts;
using FireRisk.Service.Hazards;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Words;
using FireRisk.Web.Boards;
using FireRisk.Web.Charts;

namespace FireRisk.Web.Overview;

/// <summary>A board that needs a visit, with what to tell the electrician and the chart that shows why.</summary>
internal sealed record VisitCard(BoardSummary Board, Alert? Alert, Chart? Trend);

/// <summary>A list of boards, of which the most urgent are told in full.</summary>
internal sealed record BoardList(IReadOnlyList<VisitCard> Urgent, IReadOnlyList<BoardSummary> Others)
{
    public string Heading => Urgent.Count > 0 ? "Other boards" : "Boards, worst first";
}

internal sealed class BoardLists(AlertQueries alerts, CircuitViews circuits)
{
    private const int MostCards = 4;

    /// <param name="boards">Worst first.</param>
    public BoardList Of(IReadOnlyList<BoardSummary> boards, LocalTime time)
    {
        VisitCard[] urgent =
        [
            .. boards.TakeWhile(board => board.Condition >= Condition.Advisory).Take(MostCards).Select(board =>
                new VisitCard(board, board.AlertId is { } alert ? alerts.Find(alert) : null, Trend(board, time))),
        ];
        return new BoardList(urgent, [.. boards.Skip(urgent.Length)]);
    }

    private Chart? Trend(BoardSummary board, LocalTime time) =>
        circuits.Of(board.Id).FirstOrDefault(circuit => circuit.Name == board.Circuit) is CircuitReport report
            ? circuits.Detail(report) switch
            {
                { InsulationIsWorse: true } circuit => InsulationCharts.Trend(circuit, time),
                { Report.Contact: { Severity: not null } contact, Loop.Count: > 0 } circuit =>
                    ResistanceChart.Of(circuit, contact, time),
                _ => null,
            }
            : null;
}
