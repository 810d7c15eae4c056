using System.Globalization;
using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hosting;
using FireRisk.Service.Imports;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;
using FireRisk.Service.Words;
using FireRisk.Web.Boards;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Inspections;

/// <summary>A board's schedule as a form, for a phone at the board.</summary>
[RequestFormLimits(ValueCountLimit = 20 * PointFinder.MostCircuits)]
internal sealed class ResultsPage(PortfolioQueries portfolio, Database database, EnteredResults results, AlertQueries alerts)
    : OneBoardPage(portfolio)
{
    private const string DayPattern = "yyyy-MM-dd";
    private const int MoreCircuits = 4;

    [BindProperty]
    public List<EnteredCircuit> Circuits { get; set; } = [];

    [BindProperty]
    public string? Day { get; set; }

    [BindProperty]
    public string? NextDue { get; set; }

    [BindProperty]
    public string? Inspector { get; set; }

    [BindProperty]
    public string? Instrument { get; set; }

    public string Today => Time.Format(Time.Now, DayPattern);

    public List<string> Known => field ??=
    [
        .. database.Read(sql => Places.Within(sql, Board.Id)).Where(circuit => circuit.Retired is null)
            .Select(circuit => circuit.Name),
        Site.MainCircuit,
    ];

    protected override Role RoleToRead => Role.Manager;

    public static string Label(string circuit) => circuit == Site.MainCircuit ? "The board as a whole" : circuit;

    public IActionResult OnGet()
    {
        Day = Today;
        Circuits = [.. Known.Select(name => new EnteredCircuit { Circuit = name }), new()];
        return Page();
    }

    public IActionResult OnPost(bool more) => Attempt(() =>
    {
        if (more)
        {
            Circuits.AddRange(Enumerable.Range(0, MoreCircuits).Select(_ => new EnteredCircuit()));
            return Page();
        }

        // Today's results get the time too, so that a retest follows the test, and the repair between them.
        DateOnly day = ReadDay(Day) ?? throw new RefusalException("Give the day of the tests.");
        DateTimeOffset time = day == Time.Today ? Time.Now : new DateTimeOffset(day, new TimeOnly(12, 0), TimeSpan.Zero);
        results.Record(
            Visitor, Board.Id,
                new EnteredVisit(time, Circuits) { Inspector = Inspector, Instrument = Instrument, NextDue = ReadDay(NextDue) });
        Settle();
        int open = alerts.OfBoard(Board.Id).Count(alert => AlertKind.IsHazard(alert.Kind));
        return Done(
            $"The results are saved. {(open == 0 ? "No alert is" : Figures.Count(open, "alert is", "alerts are"))} open on its "
                + "wiring.",
            Routes.Board(Board.Key));
    });

    private static DateOnly? ReadDay(string? text)
    {
        if (text is null)
        {
            return null;
        }

        return DateOnly.TryParseExact(text, DayPattern, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly day)
            ? day
            : throw new RefusalException("Give a day like 2026-03-31.");
    }
}
