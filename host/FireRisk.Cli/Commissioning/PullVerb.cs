using System.CommandLine;
using FireRisk.Field.Commissioning;
using FireRisk.Files.Carried;
using FireRisk.Protocol;
using FireRisk.Service.Evidence;

namespace FireRisk.Cli.Commissioning;

internal sealed class PullVerb : PortVerb
{
    private readonly Option<string> _output = OutputFolder.Option();

    public PullVerb()
        : base(
            "meter pull",
            "Copy the readings that a meter could not send: a .json file for the host, and a .csv file to look at.",
            "firerisk meter pull --port COM3") => Add(_output);

    protected override async Task RunAsync(
        ConnectedMeter meter, MeterIdentity identity, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string id = identity.RequireId();
        var folder = new OutputFolder(args.GetValue(_output));
        terminal.Note("Copying. A full meter takes about a minute.");
        List<Reading> readings = await StoredReadings.PullAsync(meter.Link, cancellation);

        // Asked again, so that the status is of the latest reading's boot or a later one.
        MeterStatus status = (await meter.IdentifyAsync(cancellation)).Status;
        var pulled = PulledReadings.Of(id, meter.Link.Clock.GetUtcNow(), status, readings);
        List<DatedReading> dated = pulled.Date();
        dated.ForEach(one => one.Reading.TimeMs = one.Time.ToUnixTimeMilliseconds());
        using var table = new StringWriter();
        await ReadingExport.WriteAsync(table, id, dated.Select(one => (one.Reading, one.TimeIsEstimated)));

        string name = $"{id}-readings-{pulled.Time:yyyyMMdd-HHmmss}";
        var result = new
        {
            Meter = id,
            Readings = dated.Count,
            TimesEstimated = dated.Count(one => one.TimeIsEstimated),
            status.Dropped,
            File = folder.Save($"{name}.json", pulled.ToJson()),
            Csv = folder.Save($"{name}.csv", table.ToString()),
        };
        terminal.Result(result, () =>
        {
            terminal.Line(dated.Count == 0
                ? "No reading is waiting in the meter."
                : $"Readings copied: {dated.Count}, from {dated[0].Time:yyyy-MM-dd HH:mm} " +
                    $"to {dated[^1].Time:yyyy-MM-dd HH:mm} UTC. The meter keeps them too.");
            if (result.TimesEstimated > 0)
            {
                terminal.Line($"The meter had no clock for {result.TimesEstimated} of them, so their times are estimated.");
            }

            if (result.Dropped > 0)
            {
                terminal.Line($"In its life it has dropped {result.Dropped} for lack of room. Pull them every two weeks.");
            }

            terminal.Line($"To look at:   {result.Csv}");
            terminal.Line($"For the host: {result.File}");
            terminal.Line(DeliverVerb.Hint);
        });
    }
}
