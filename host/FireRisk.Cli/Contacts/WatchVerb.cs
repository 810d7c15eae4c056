using System.CommandLine;
using FireRisk.Files.Logs;
using FireRisk.Files.Sites;
using FireRisk.Files.Tables;
using FireRisk.Risk.Contacts;
using FireRisk.Risk.Sites;

namespace FireRisk.Cli.Contacts;

internal sealed class WatchVerb : Verb
{
    private readonly TableArguments _table;
    private readonly Option<double?> _amps =
        Bounded("--amps", "The rated current, at which heating is judged. 16 unless given.", 6300);
    private readonly Option<double?> _limit =
        Bounded("--limit-watts", "The most heat a joint may give off. 20 unless given.", 1000);

    private readonly Option<double?> _wander =
        Bounded("--wander-milliohms", "How far a healthy loop strays over weeks. 2 unless given.", 1000);

    private readonly Option<string> _site = new("--site")
    {
        Description = "A site file. It gives each meter's rating and limit, and the wiring by which to say where a rise lies.",
        HelpName = "SITE.yaml",
    };

    public WatchVerb()
        : base(
            "watch",
            "Run the live hazards over a log of samples or a history of loop readings, with no look ahead.",
            "firerisk watch examples/loop-history.csv --amps 16")
    {
        _table = new TableArguments(
            this, "Samples with the columns meter, time, volts and watts; or a history with meter, time, ohm and celsius.");
        Add(_amps);
        Add(_limit);
        Add(_wander);
        Add(_site);
    }

    protected override Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        Site site = args.GetValue(_site) is { } path ? SiteFile.Read(path) : Site.Empty;
        WatchReport report;
        string[] unplaced;
        using (TableFile file = _table.Open(args, terminal, SampleLog.MostBytes))
        {
            if (SampleLog.Holds(file))
            {
                SampleReplay replay = new SampleLog(file).Read(samples => Replay(file, site, args).Run(samples, cancellation));
                (report, unplaced) = (WatchReport.Of(replay), [.. replay.Unplaced]);
            }
            else
            {
                IReadOnlyList<WatchedCircuit> circuits =
                    HistoryReplay.Run(file, (meter, circuit) => Watch(meter, circuit, site, args), cancellation);
                report = new WatchReport(circuits);
                unplaced = [.. circuits.Where(circuit => circuit.Place is null).Select(circuit => circuit.Name)];
            }
        }

        if (site != Site.Empty && unplaced.Length > 0)
        {
            terminal.Note(
                $"The site does not describe {string.Join(", ", unplaced.Take(5))}{(unplaced.Length > 5 ? " and more" : "")}.");
        }

        terminal.Result(report, () => report.Describe(terminal));
        return Task.CompletedTask;
    }

    private SampleReplay Replay(TableFile file, Site site, ParseResult args) =>
        new(file, site, args.GetValue(_amps), args.GetValue(_limit), meter => Watch(meter, WatchedCircuit.Main, site, args));

    private static Option<double?> Bounded(string name, string description, double most) =>
        new Option<double?>(name) { Description = description, HelpName = "number" }.Between(0.01, most);

    private WatchedCircuit Watch(string meter, string circuit, Site site, ParseResult args)
    {
        Place? place = site.PlaceOf(meter, circuit);
        var settings = new ContactSettings
        {
            RatedAmps = args.GetValue(_amps) ?? place?.RatedAmps ?? site.Settings.RatedAmps,
            LimitWatts = args.GetValue(_limit) ?? (place?.Settings ?? site.Settings).HeatingLimitWatts,
        };
        return new WatchedCircuit(
            meter, circuit, place,
            args.GetValue(_wander) is { } milliohms ? settings with { WanderOhm = milliohms / 1000 } : settings);
    }
}
