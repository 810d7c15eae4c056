using System.Globalization;
using FireRisk.Protocol;
using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hosting;
using FireRisk.Service.Notifications.Deliveries;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Boards;

internal sealed class VisitPage(PortfolioQueries portfolio, Database database, AlertQueries alerts, VisitDesk desk)
    : OneBoardPage(portfolio)
{
    public const string TimePattern = "yyyy-MM-ddTHH:mm";

    [BindProperty(SupportsGet = true)]
    public string? Circuit { get; set; }

    [BindProperty]
    public VisitKind? Kind { get; set; }

    /// <summary>Local time; empty for now.</summary>
    [BindProperty]
    public string? When { get; set; }

    [BindProperty]
    public string? Note { get; set; }

    /// <summary>The board itself and its circuits in use, with their places' ids.</summary>
    public OrderedDictionary<string, long> Circuits => field ??= new(
        database.Read(sql => Places.Within(sql, Board.Id)).Where(circuit => circuit.Retired is null)
            .Select(circuit => KeyValuePair.Create(circuit.Name, circuit.Id)).Prepend(new(Reading.MainCircuit, Board.Id)),
        Names.Comparer);

    protected override Role RoleToRead => Role.Manager;

    private List<Alert> Open => field ??= [.. alerts.OfBoard(Board.Id).Where(alert => AlertKind.IsHazard(alert.Kind))];

    // A repair is of a joint, so the form starts at the one that is heating, whichever alert is the worst.
    public IActionResult OnGet()
    {
        Circuit ??= (Open.Find(AlertWorkflow.IsHeating) ?? Open.FirstOrDefault())?.Circuit;
        return Page();
    }

    public IActionResult OnPost() => Attempt(() =>
    {
        RecordedVisit recorded = desk.Record(new Visit
        {
            BoardId = Board.Id,
            PlaceId = Circuits.TryGetValue(Circuit ?? "", out long place)
                ? place
                : throw new RefusalException("Choose one of the board's circuits."),
            Kind = Kind ?? throw new RefusalException("Choose what was done."),
            Time = When is null ? Time.Now : ReadTime(When),
            Who = Visitor.Name,
            Note = Note?.Trim() ?? "",
        });
        Settle();
        return Done(Outcome(recorded), Routes.Board(Board.Key));
    });

    /// <summary>A choice of circuit, with the alerts that are open on it.</summary>
    public string Describe(string circuit)
    {
        string name = circuit == Reading.MainCircuit ? "The board and its supply" : circuit;
        string open = string.Join(
            ", ", Open.Where(alert => alert.Circuit == circuit).Select(alert => alert.Subject().ToLowerInvariant()));
        return open.Length == 0 ? name : $"{name} ({open})";
    }

    /// <summary>Says which alerts the visit has closed and which it has not, so that no confirmation is taken for more.</summary>
    private string Outcome(RecordedVisit recorded)
    {
        List<string> sentences = [$"The {Kind.ToString()!.ToLowerInvariant()} is recorded."];
        ILookup<bool, Alert> closed = recorded.AlertsBefore.ToLookup(alert => alerts.Find(alert.Id)!.Resolved is not null);
        if (Kind == VisitKind.Repair)
        {
            sentences.Add("The next readings will show whether it worked.");
        }

        if (closed[true].Any())
        {
            sentences.Add($"Closed: {List(closed[true])}.");
        }

        if (closed[false].Any())
        {
            sentences.Add($"Still open: {List(closed[false])}.");
        }

        return string.Join(' ', sentences);

        static string List(IEnumerable<Alert> some) =>
            string.Join("; ", some.Take(3).Select(alert => $"{alert.Subject()}, {alert.Where()}"));
    }

    private DateTimeOffset ReadTime(string text) =>
        DateTime.TryParseExact(text, TimePattern, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime local)
            && local.Year is > 1970 and < 9999
            ? Time.At(local)
            : throw new RefusalException("Give the time of the visit like 2026-03-31T14:30, or leave it empty for now.");
}
