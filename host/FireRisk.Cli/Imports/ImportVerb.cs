using System.CommandLine;
using FireRisk.Cli.Hosting;
using FireRisk.Cli.Simulation;
using FireRisk.Files.Measurements;
using FireRisk.Files.Tables;
using FireRisk.Service.Alerts;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hosting;
using FireRisk.Service.Imports;
using FireRisk.Service.Monitoring;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using FireRisk.Service.Words;
using FireRisk.Web;

namespace FireRisk.Cli.Imports;

internal sealed class ImportVerb : Verb
{
    private static readonly Visitor Operator = Visitor.AtTheCommandLine("firerisk import");

    private readonly TableArguments _table;
    private readonly HostArguments _host;
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Show what would be added, and change nothing." };
    private readonly Option<DateOnly?> _date = DayOption.Named("--date", "The day of the tests, for a file that has no dates.");

    private readonly Option<long?> _undo = new("--undo") { Description = "Withdraw the import with this id, and read no file.", HelpName = "ID" };
    private readonly Option<string> _why = new("--why") { Description = "The reason for --undo, which the record keeps.", HelpName = "TEXT" };

    private readonly Option<string> _building = new("--building")
    {
        Description = "The building that the file is about. Boards that it lacks are added. Without it, names are meters' ids.",
        HelpName = "NAME",
    };

    private readonly Option<string> _board = new("--board", "--meter")
    {
        Description = "The board or meter that all rows belong to.",
        HelpName = "NAME",
    };

    private readonly Option<HistoryKind?> _kind = TableArguments.Choice(
        "--kind", "What to read, where the headings do not say.",
        ("insulation", HistoryKind.Insulation), ("loop", HistoryKind.Loop));

    public ImportVerb()
        : base(
            "import",
            "Store insulation tests and loop readings from a file. They feed the same estimates and alerts as a meter's.",
            "firerisk import examples/test-history.csv --building \"4 Mill Lane\" --data firerisk-data")
    {
        Add(_building);
        Add(_board);
        Add(_date);
        Add(_kind);
        Add(_dryRun);
        Add(_undo);
        Add(_why);
        _host = new HostArguments(this, listens: false);
        _table = new TableArguments(this, "A history with the columns board, circuit, time, and r60 or ohm or both.");
        Argument file = Arguments.Single();
        file.Arity = ArgumentArity.ZeroOrOne;
        Validators.Add(result =>
        {
            if (result.GetResult(file) is { Tokens.Count: > 0 } == result.GetResult(_undo) is not null)
            {
                result.AddError("Give a FILE to import, or --undo ID.");
            }
        });
    }

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        if (args.GetValue(_undo) is { } undone)
        {
            await UndoAsync(undone, args, terminal);
            return;
        }

        ServiceSettings settings = _host.Settings(args);
        ImportFile file;
        using (TableFile table = _table.Open(args, terminal))
        {
            var options = new ImportOptions(args.GetValue(_kind), Given(args, _board), args.GetValue(_date));
            file = ImportFile.Read(table, options, TimeProvider.System.GetUtcNow(), cancellation);
        }

        // Neither a dry run nor a refusal may leave a new installation behind.
        string? building = Given(args, _building);
        bool dryRun = args.GetValue(_dryRun);
        bool installed = settings.Postgres is not null || File.Exists(Path.Combine(settings.Data, SqliteDatabase.FileName));
        var result = new ImportResult(null, []);
        if (dryRun || !installed)
        {
            using var empty = new TemporaryFolder();
            await using var trial =
                FireRiskHost.Open(installed ? settings : settings with { Data = empty.Path }, create: !installed);
            result = trial.Get<HistoryImport>().Preview(file, building, Operator);
        }

        Alert[] alerts = [];
        if (!dryRun)
        {
            await using var host = FireRiskHost.Open(settings, create: true);
            result = host.Get<HistoryImport>().Run(file, building, Operator);
            host.Get<Estimates>().CatchUp();
            AlertQueries open = host.Get<AlertQueries>();
            alerts = [.. result.Boards.SelectMany(board => open.List(new() { Meter = board.Meter }, take: int.MaxValue).Items)];
        }

        var report = new ImportReport(result.Id, result.Boards, alerts, dryRun);
        terminal.Result(report, () => report.Describe(terminal));
    }

    private async Task UndoAsync(long id, ParseResult args, Terminal terminal)
    {
        if (args.GetValue(_dryRun))
        {
            throw new RefusalException("--undo has no dry run. Importing the file again brings its readings back.");
        }

        await using FireRiskHost host = _host.Open(args);
        long withdrawn = host.Get<ImportLog>().Undo(Operator, id, Given(args, _why) ?? "No reason was given.");
        host.Get<Estimates>().CatchUp();
        terminal.Result(
            new { id, withdrawn }, () => terminal.Line($"Import {id} is undone: {Figures.Count(withdrawn, "reading")} withdrawn."));
    }

    private static string? Given(ParseResult args, Option<string> option) =>
        args.GetValue(option)?.Trim() is { Length: > 0 } name ? name : null;
}
