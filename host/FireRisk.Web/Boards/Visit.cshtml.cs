using FireRisk.Protocol;
using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.Editing;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;

namespace FireRisk.Web.Boards;

/// <summary>Records a visit, or corrects or withdraws the one that the address names.</summary>
internal sealed class VisitPage(
    PortfolioQueries portfolio, PlaceDirectory places, AlertQueries alerts, VisitLog visits, VisitDesk desk)
    : OneBoardPage(portfolio)
{
    /// <summary>In the view data: a list of visits links each to its correction.</summary>
    public const string MayCorrectKey = "MayCorrectVisits";

    [FromQuery(Name = "visit")]
    public long? VisitId { get; set; }

    /// <summary>The visit that is being corrected.</summary>
    public Visit? Earlier { get; private set; }

    [BindProperty]
    public string? Why { get; set; }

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
        places.Within(Board.Id).Where(circuit => circuit.Retired is null)
            .Select(circuit => KeyValuePair.Create(circuit.Name, circuit.Id)).Prepend(new(Reading.MainCircuit, Board.Id)),
        Names.Comparer);

    protected override Role RoleToRead => Role.Manager;

    private string? EarlierTime => Earlier is null ? null : Time.Format(Earlier.Time, Typed.TimePattern);

    private List<Alert> Open => field ??= [.. alerts.OfBoard(Board.Id).Where(alert => AlertKind.IsHazard(alert.Kind))];

    public override void OnPageHandlerExecuting(PageHandlerExecutingContext context)
    {
        base.OnPageHandlerExecuting(context);
        if (context.Result is null && VisitId is { } id)
        {
            Earlier = visits.Find(id);
            context.Result = Earlier?.BoardId == Board.Id ? null : NotFound();
        }
    }

    public IActionResult OnGet()
    {
        if (Earlier is not null)
        {
            (Circuit, Kind, When, Note) = (Earlier.Circuit, Earlier.Kind, EarlierTime, Earlier.Note);
            return Earlier.WithdrawalId is null ? Page() : LocalRedirect(Routes.Record(Board.Id));
        }

        // A repair is of a joint, so the form starts at the one that is heating, whichever alert is the worst.
        Circuit ??= (Open.Find(AlertWorkflow.IsHeating) ?? Open.FirstOrDefault())?.Circuit;
        return Page();
    }

    public IActionResult OnPost() => Attempt(() =>
    {
        if (!Circuits.TryGetValue(Circuit ?? "", out long place))
        {
            throw new RefusalException("Choose one of the board's circuits.");
        }

        var visit = new Visit
        {
            BoardId = Board.Id,
            PlaceId = place,
            Kind = Kind ?? throw new RefusalException("Choose what was done."),

            // The field has no seconds, and a reading may lie within that minute.
            Time = Earlier is not null && When == EarlierTime ? Earlier.Time : Typed.Time(When, "time of the visit", Time),
            Who = Visitor.Name,
            Note = Note?.Trim() ?? "",
        };
        RecordedVisit recorded = Earlier is null ? desk.Record(visit) : desk.Correct(Earlier.Id, visit, Why);
        Settle();
        return Done(Outcome(recorded), Routes.Board(Board.Key));
    });

    public IActionResult OnPostWithdraw() => Attempt(() =>
    {
        desk.Withdraw(Earlier?.Id ?? throw new RefusalException("Choose a visit."), Visitor.Name, Why);
        return Done("The visit is withdrawn. The board is judged as if it had not been recorded.", Routes.Board(Board.Key));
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
        List<string> sentences =
            [$"The {Kind.ToString()!.ToLowerInvariant()} is {(Earlier is null ? "recorded" : "corrected")}."];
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
}
