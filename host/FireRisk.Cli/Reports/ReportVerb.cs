using System.CommandLine;
using FireRisk.Cli.Hosting;
using FireRisk.Cli.Simulation;
using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.Monitoring;
using FireRisk.Service.Words;
using FireRisk.Web;
using FireRisk.Web.Reports;

namespace FireRisk.Cli.Reports;

internal sealed class ReportVerb : Verb
{
    private const int MostNamed = 20;

    private readonly Argument<string?> _building = new("BUILDING")
    {
        Description = "The building's name. It can be left out when there is only one.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> _output = new("--output", "-o")
    {
        Description = "The HTML file to write. The default is named after the building and the day.",
        HelpName = "FILE",
    };

    private readonly Option<string?> _zone = new("--time-zone")
    {
        Description = "The zone of the report's dates, such as Europe/Berlin. The default is the site's.",
        HelpName = "ZONE",
    };

    private readonly HostArguments _host;

    public ReportVerb()
        : base(
            "report",
            "Write a building's printable report, as one self-contained HTML file. The service may be running or stopped.",
            "firerisk report \"4 Mill Lane\" --data firerisk-data --output report.html")
    {
        Add(_building);
        Add(_output);
        Add(_zone);
        _host = new HostArguments(this, listens: false);
    }

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        // A report from the demo's folder must say that its meters are simulated.
        ServiceSettings settings = _host.Settings(args);
        await using FireRiskHost host = FireRiskHost.Open(settings with { Demo = DemoFolder.Read(settings.Data) is not null });

        // With the service stopped, nothing else has noticed that a meter fell silent or that a test became overdue.
        host.Get<Estimates>().CatchUp();
        while (host.Get<Service.Assessments.BuildingRanking>().Step())
        {
            // The building's rank needs the figures of the others.
        }

        BuildingReports reports = host.Get<BuildingReports>();
        TimeZoneInfo zone = Zone(args.GetValue(_zone)) ?? host.Get<SiteStore>().Current.Site.TimeZone;
        var time = new LocalTime(zone, host.Get<TimeProvider>().GetUtcNow());
        BuildingReport report = reports.Gather(Choose(reports.BuildingNames, args.GetValue(_building)));
        string file = args.GetValue(_output) ?? $"{FileName(report.Name)}-{time.Format(time.Now, "yyyy-MM-dd")}.html";
        await File.WriteAllTextAsync(file, await reports.RenderAsync(report, time), cancellation);
        terminal.Result(
            new { building = report.Name, file, boards = report.Boards.Count, openAlerts = report.Alerts.Count },
            () => terminal.Line($"{report.Name}: {report.Tally.Headline}. The report is in {file}."));
    }

    private static TimeZoneInfo? Zone(string? id) =>
        id is null
            ? null
            : LocalTime.FindZone(id) ?? throw new RefusalException($"\"{id}\" is not a time zone such as Europe/Berlin.");

    private static string Choose(IReadOnlyList<string> buildings, string? asked)
    {
        if (buildings.Where(name => asked is null || Names.Same(name, asked)).ToArray() is [var only])
        {
            return only;
        }

        string known = string.Join(", ", buildings.Take(MostNamed).Select(name => $"\"{name}\""))
            + (buildings.Count > MostNamed ? ", …" : ".");
        throw new RefusalException(
            buildings.Count == 0 ? "There is no building to report on yet. Add a meter or describe the site first."
            : asked is null ? $"Name one of the buildings: {known}"
            : $"There is no building \"{asked}\". There is: {known}");
    }

    private static string FileName(string building)
    {
        IEnumerable<char> safe = building.Take(60).Select(letter => char.IsLetterOrDigit(letter) ? letter : '-');
        return string.Concat(safe).Trim('-') is { Length: > 0 } name ? name.ToLowerInvariant() : "report";
    }
}
