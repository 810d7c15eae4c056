using System.CommandLine;
using FireRisk.Cli.Hosting;
using FireRisk.Files.Carried;
using FireRisk.Service.Calibrations;
using FireRisk.Service.Monitoring;
using FireRisk.Web;

namespace FireRisk.Cli.Commissioning;

internal sealed class DeliverVerb : Verb
{
    public const string Hint = "Upload that on the meter's page, or give it to `firerisk meter deliver`.";

    private readonly HostArguments _host;

    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "A .json file from `firerisk calibrate` or `firerisk meter pull`.",
        Arity = ArgumentArity.OneOrMore,
    };

    public DeliverVerb()
        : base(
            "meter deliver",
            "Give the host calibration records and pulled readings, all or none. The service may be running or stopped.",
            "firerisk meter deliver flat-12-readings-20260301-090000.json --data /var/lib/firerisk")
    {
        Add(_files);
        _host = new HostArguments(this, listens: false);
    }

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        (string, CarriedFile)[] files = [.. args.GetRequiredValue(_files).Select(path => (path, CarriedFile.Read(path)))];
        await using FireRiskHost host = _host.Open(args);
        IReadOnlyList<Receipt> receipts = host.Get<Deliveries>().Take(files);
        host.Get<Estimates>().CatchUp();
        terminal.Result(receipts, () => terminal.Line(string.Join('\n', receipts.Select(one => $"{one.File}: {one.Summary}"))));
    }
}
