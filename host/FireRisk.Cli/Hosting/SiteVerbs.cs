using System.CommandLine;
using FireRisk.Cli.Simulation;
using FireRisk.Files.Sites.Outlines;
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

    public SiteExportVerb()
        : base(
            "site export",
            "Write the site as YAML, with an id on each building, board and circuit.",
            "firerisk site export --data /var/lib/firerisk") => _host = new HostArguments(this, listens: false);

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using FireRiskHost host = _host.Open(args);
        (long version, string yaml) = host.Get<SiteStore>().Export();
        terminal.Result(new { version, yaml }, () => terminal.Output.Write(yaml));
    }
}

internal sealed class SiteImportVerb : Verb
{
    private const int MostListed = 40;

    private readonly HostArguments _host;
    private readonly Argument<string> _file =
        new("FILE") { Description = "A site description. An edited export renames and moves." };
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Show what would change, and change nothing." };

    private readonly Option<bool> _retire =
        new("--retire") { Description = "Retire the places that the file leaves out, although they have a history." };

    public SiteImportVerb()
        : base(
            "site import",
            "Make the site what a file says. Places are matched by id, else by name, and keep their history.",
            "firerisk site import examples/sites/three-flats.yaml --data firerisk-data")
    {
        Add(_file);
        Add(_dryRun);
        Add(_retire);
        _host = new HostArguments(this, listens: false);
    }

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string file = args.GetRequiredValue(_file);
        PlaceOutline given = OutlineReader.Parse(TextFile.Read(file, null, terminal.Note), file);
        var options = new SiteImportOptions { DryRun = args.GetValue(_dryRun), Retire = args.GetValue(_retire) };

        // A dry run may leave no new installation behind.
        using var empty = new TemporaryFolder();
        ServiceSettings settings = _host.Settings(args);
        bool installed = settings.Postgres is not null || File.Exists(Path.Combine(settings.Data, SqliteDatabase.FileName));
        await using var host = FireRiskHost.Open(
            options.DryRun && !installed ? settings with { Data = empty.Path } : settings, create: true);
        SiteChanges changes = host.Get<SiteImport>().Run(given, "firerisk site import", options);
        if (!options.DryRun)
        {
            host.Get<Estimates>().CatchUp();
        }

        terminal.Result(
            new { Added = changes.Added.Count, Changed = changes.Changed.Count, Retired = changes.Retired.Count, options.DryRun,
                Places = changes },
            () => Describe(terminal, changes, options.DryRun));
    }

    private static void Describe(Terminal terminal, SiteChanges changes, bool dryRun)
    {
        foreach ((string what, List<string> places) in new[] { ("Added", changes.Added), ("Changed", changes.Changed),
            ("Retired", changes.Retired) })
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
