using System.CommandLine;
using FireRisk.Cli.Simulation;
using FireRisk.Files.Forms;
using FireRisk.Files.Registers;
using FireRisk.Files.Sites.Outlines;
using FireRisk.Files.Tables;
using FireRisk.Files.Text;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.Monitoring;
using FireRisk.Service.Storage;
using FireRisk.Web;

namespace FireRisk.Cli.Hosting;

internal sealed class SiteExportVerb : Verb
{
    private readonly HostArguments _host;

    private readonly Option<string> _register =
        new("--register") { Description = "Write it as an asset register to this workbook instead.", HelpName = "FILE.xlsx" };

    public SiteExportVerb()
        : base(
            "site export",
            "Write the site as YAML, with an id on each building, board and circuit.",
            "firerisk site export --data /var/lib/firerisk")
    {
        Add(_register);
        _host = new HostArguments(this, listens: false);
    }

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using FireRiskHost host = _host.Open(args);
        if (args.GetValue(_register) is { } file)
        {
            await using FileStream book = File.Create(file);
            RegisterWorkbook.Write(host.Get<SiteStore>().Current.Site.Buildings, book);
            terminal.Result(new { file }, () => terminal.Line($"The register is in {file}."));
            return;
        }

        (long version, string yaml) = host.Get<SiteStore>().Export();
        terminal.Result(new { version, yaml }, () => terminal.Output.Write(yaml));
    }
}

internal sealed class SiteImportVerb : Verb
{
    private const int MostListed = 40;

    private readonly HostArguments _host;
    private readonly TableArguments _table;
    private readonly Option<string> _building = new("--building") { Description = "For a register that names none." };
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Show what would change, and change nothing." };

    private readonly Option<bool> _retire =
        new("--retire") { Description = "Retire the places that the file leaves out, although they have a history." };

    public SiteImportVerb()
        : base(
            "site import",
            "Make the site what a file says. Places are matched by id, else by name, and keep their history.",
            "firerisk site import examples/sites/three-flats.yaml --data firerisk-data")
    {
        _table =
            new TableArguments(this, "A site description in YAML, of which an edited export renames and moves, or a register:");
        Add(_building);
        Add(_dryRun);
        Add(_retire);
        _host = new HostArguments(this, listens: false);
    }

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string file = _table.PathIn(args);
        bool register = Register.IsNamed(file), retire = args.GetValue(_retire);
        PlaceOutline given = register
            ? ReadRegister(args, terminal)
            : OutlineReader.Parse(TextFile.Read(file, null, terminal.Note), file);
        SiteImportOptions options = register ? SiteImportOptions.ForRegister with { KeepLeftOut = !retire } : new();
        options = options with { DryRun = args.GetValue(_dryRun), Retire = retire };

        // A dry run may leave no new installation behind.
        using var empty = new TemporaryFolder();
        ServiceSettings settings = _host.Settings(args);
        bool installed = settings.Postgres is not null || File.Exists(Path.Combine(settings.Data, SqliteDatabase.FileName));
        await using var host =
            FireRiskHost.Open(options.DryRun && !installed ? settings with { Data = empty.Path } : settings, create: true);
        SiteChanges changes = host.Get<SiteImport>().Run(given, "firerisk site import", options);
        if (!options.DryRun)
        {
            host.Get<Estimates>().CatchUp();
        }

        terminal.Result(
            new
            {
                Added = changes.Added.Count,
                Changed = changes.Changed.Count,
                Retired = changes.Retired.Count,
                options.DryRun,
                Places = changes,
            },
            () => Describe(terminal, changes, options.DryRun));
    }

    private PlaceOutline ReadRegister(ParseResult args, Terminal terminal)
    {
        using TableFile table = _table.Open(args, terminal);
        Form form = Register.Open(table);
        PlaceOutline outline = OutlineReader.Of(Register.Read(form, args.GetValue(_building)));
        ColumnList.Note(form, terminal);
        return outline;
    }

    private static void Describe(Terminal terminal, SiteChanges changes, bool dryRun)
    {
        foreach ((string what, List<string> places) in changes.ByOutcome())
        {
            places.Take(MostListed).ToList().ForEach(place => terminal.Line($"{what,-8} {place}"));
            if (places.Count > MostListed)
            {
                terminal.Line($"{what,-8} and {places.Count - MostListed} more");
            }
        }

        terminal.Line(dryRun ? $"{changes} This was a dry run, so nothing is stored." : changes.ToString());
    }
}
