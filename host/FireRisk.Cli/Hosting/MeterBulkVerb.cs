using System.CommandLine;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Web;
using FireRisk.Web.Meters;

namespace FireRisk.Cli.Hosting;

internal sealed class MeterBulkVerb : RegistryVerb
{
    private readonly Argument<string> _building = new("BUILDING");

    private readonly Option<string> _labels = new("--labels")
    {
        Description = "Write a printable sheet of labels, and the passwords on a page of their own, to this HTML file.",
        HelpName = "FILE",
    };

    public MeterBulkVerb()
        : base(
            "meter add-all",
            "Add a meter to each board of a building that has none, and make a password for each.",
            "firerisk meter add-all \"4 Mill Lane\" --labels labels.html --data firerisk-data")
    {
        Add(_building);
        Add(_labels);
    }

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using FireRiskHost host = Host.Open(args);
        string name = args.GetRequiredValue(_building);
        long building =
            host.Get<SiteStore>().BuildingNamed(name) ?? throw new RefusalException($"There is no building \"{name}\".");

        // Opened first, so that no password is made which cannot be written down.
        await using StreamWriter? sheet = args.GetValue(_labels) is { } path ? Create(path) : null;
        List<AddedMeter> added;
        try
        {
            added = host.Get<BulkMeters>().Add(Visitor.AtTheCommandLine("firerisk meter add-all"), building, boards: null);
        }
        catch (RefusalException) when (sheet is not null)
        {
            await sheet.DisposeAsync();
            File.Delete(args.GetValue(_labels)!);
            throw;
        }

        await (sheet?.WriteAsync(await LabelSheet.RenderAsync(host.Services, added)) ?? Task.CompletedTask);
        terminal.Result(added, () =>
        {
            terminal.Table(
                ["Board", "Meter", "Password"], added.Select(meter => new[] { meter.Board, meter.Id, meter.Password }));
            terminal.Note("A password is shown only now. The meter's id is its MQTT user name.");
        });
    }

    // It holds passwords, and must not replace an earlier sheet of them.
    private static StreamWriter Create(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        return new StreamWriter(path, options);
    }
}
