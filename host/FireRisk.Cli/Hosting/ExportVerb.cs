using System.CommandLine;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hosting;
using FireRisk.Web;

namespace FireRisk.Cli.Hosting;

internal sealed class ExportVerb : Verb
{
    private readonly HostArguments _host;
    private readonly Option<string> _meter = new("--meter") { Description = "Only this meter.", HelpName = "ID" };
    private readonly Option<DateOnly?> _from = DayOption.Named("--from", "The first day, in UTC.");
    private readonly Option<DateOnly?> _to = DayOption.Named("--to", "The last day, in UTC.");

    public ExportVerb()
        : base(
            "export",
            "Write the stored readings as CSV, with or without --json.",
            "firerisk export --data /var/lib/firerisk --from 2026-01-01")
    {
        _host = new HostArguments(this, listens: false);
        Add(_meter);
        Add(_from);
        Add(_to);
    }

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using FireRiskHost host = _host.Open(args);
        string? meter = args.GetValue(_meter);
        if (meter is not null && host.Get<MeterRegistry>().Find(meter) is null)
        {
            throw new RefusalException($"There is no meter {meter}.");
        }

        var filter = new ExportFilter(
            Meter: meter, From: At(args.GetValue(_from), TimeOnly.MinValue), To: At(args.GetValue(_to), TimeOnly.MaxValue));
        await host.Get<ReadingExport>().WriteAsync(terminal.Output, filter, cancellation);
    }

    private static DateTimeOffset? At(DateOnly? day, TimeOnly time) =>
        day is { } date ? new DateTimeOffset(date, time, TimeSpan.Zero) : null;
}
