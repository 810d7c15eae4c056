using System.CommandLine;
using FireRisk.Cli.Hosting;
using FireRisk.Cli.Simulation;
using FireRisk.Files.Forms;
using FireRisk.Files.Logs;
using FireRisk.Files.Tables;
using FireRisk.Files.Text;
using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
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

    private readonly Option<long?> _undo =
        new("--undo") { Description = "Withdraw the import with this id, and read no file.", HelpName = "ID" };
    private readonly Option<string> _why =
        new("--why") { Description = "The reason for --undo, which the record keeps.", HelpName = "TEXT" };

    private readonly Option<string> _building = new("--building")
    {
        Description =
            "The building of a file that names none. Boards that it lacks are added. Without one, names are meters' ids.",
        HelpName = "NAME",
    };

    private readonly Option<bool> _merge = new("--merge")
    {
        Description = "Rows that would merge are about one circuit: keep the worst of each result.",
    };

    private readonly Option<string[]> _same = new("--same")
    {
        Description = "A name in the file is a misspelling of a known one: --same Sokcets=Sockets. May be repeated.",
        HelpName = "name=known",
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
            "Store a schedule of test results, a history or a log of samples. It feeds the same alerts as a meter's readings.",
            "firerisk import examples/test-history.csv --building \"4 Mill Lane\" --data firerisk-data")
    {
        Add(_building);
        Add(_board);
        Add(_date);
        Add(_kind);
        Add(_merge);
        Add(_same);
        Add(_dryRun);
        Add(_undo);
        Add(_why);
        _host = new HostArguments(this, listens: false);
        _table =
            new TableArguments(this, "A schedule of test results, or a history with the columns board, circuit, time, r60, ohm.");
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
        string? building = Given(args, _building);
        bool installed = settings.Postgres is not null || File.Exists(Path.Combine(settings.Data, SqliteDatabase.FileName));
        ImportFile file;
        FormColumn[] columns = [];
        using (TableFile table = _table.Open(args, terminal, SampleLog.MostBytes))
        {
            var options = new ImportOptions(args.GetValue(_kind), Given(args, _board), args.GetValue(_date))
            {
                Merge = args.GetValue(_merge),
                SameAs = TableOptions.Pairs(args.GetValue(_same) ?? []),
            };
            if (SampleRows.AreIn(table, options))
            {
                Site site = installed ? await SiteAsync(settings) : Site.Empty;
                file = ImportFile.OfSamples(table, options, site, building, TimeProvider.System.GetUtcNow(), cancellation);
            }
            else
            {
                InputFile.RequireWithin(table.Bytes, table.Name, TableLimits.FileBytes);
                Form form = ImportFile.Open(table, options);
                file = ImportFile.Read(form, options, TimeProvider.System.GetUtcNow(), cancellation);
                ColumnList.Note(form, terminal);
                columns = [.. form.Columns];
            }
        }

        // Neither a dry run nor a refusal may leave a new installation behind.
        bool dryRun = args.GetValue(_dryRun);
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

        var report = new ImportReport(result, columns, file.Rows, alerts, dryRun);
        report.NoteNewNames(terminal);
        terminal.Result(report, () => report.Describe(terminal));
    }

    private static async Task<Site> SiteAsync(ServiceSettings settings)
    {
        await using var host = FireRiskHost.Open(settings, create: settings.Postgres is not null);
        return host.Get<SiteStore>().Current.Site;
    }

    private async Task UndoAsync(long id, ParseResult args, Terminal terminal)
    {
        if (args.GetValue(_dryRun))
        {
            throw new RefusalException("--undo has no dry run. Importing the file again brings its readings back.");
        }

        await using FireRiskHost host = _host.Open(args);
        long withdrawn = host.Get<HistoryImport>().Undo(Operator, id, Given(args, _why) ?? "No reason was given.");
        host.Get<Estimates>().CatchUp();
        terminal.Result(
            new { id, withdrawn }, () =>
                terminal.Line($"Import {id} is undone: {Figures.Count(withdrawn, "reading")} withdrawn."));
    }

    private static string? Given(ParseResult args, Option<string> option) =>
        args.GetValue(option)?.Trim() is { Length: > 0 } name ? name : null;
}
