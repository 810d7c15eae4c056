using System.CommandLine;
using FireRisk.Field.Commissioning;

namespace FireRisk.Cli.Commissioning;

internal sealed class LiveVerb : PortVerb
{
    private readonly Option<int?> _count = new Option<int?>("--count")
    {
        Description = "Stop after this many seconds. With --json, 1 unless given.",
    }.Between(1, 86_400);

    private readonly Option<bool> _loop = new("--loop") { Description = "Measure the loop first." };

    public LiveVerb()
        : base("meter live", "Watch a meter's values, one line a second, until Ctrl-C.", "firerisk meter live --port COM3 --loop")
    {
        Add(_count);
        Add(_loop);
    }

    public static string? Loop(LiveReading live) =>
        live.LoopCount > 0 ? $"loop {live.LoopOhm * 1e3:0.0} ± {2e3 * live.LoopUncertaintyOhm:0.0} mΩ" : null;

    public static string Temperature(LiveReading live) => live.Celsius is { } celsius ? $"{celsius,5:0.0} °C" : "no probe";

    protected override async Task RunAsync(
        ConnectedMeter meter, MeterIdentity identity, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        if (identity.Status.Calibration == 0)
        {
            terminal.Note("This meter is not calibrated: its values may be 15 % out.");
        }

        if (args.GetValue(_loop))
        {
            terminal.Note(identity.Wiring is null
                ? "Measuring the loop. The test load may first have to cool for a few minutes."
                : "Working out the loop from the load steps seen so far.");
            await (identity.Wiring is null ? meter.MeasureLoopAsync(cancellation) : meter.EstimateLoopsAsync(cancellation));
        }

        List<object> rows = [];
        try
        {
            LiveReading live = await meter.LiveAsync(cancellation);
            for (int left = args.GetValue(_count) ?? (terminal.Json ? 1 : int.MaxValue); left > 0; left--)
            {
                live = await meter.NextSecondAsync(live, cancellation);
                if (identity.Wiring is { } wiring)
                {
                    await MonitorLive.ShowAsync(meter, wiring, terminal, rows, cancellation);
                }
                else
                {
                    Show(live, terminal, rows);
                }
            }
        }
        catch (OperationCanceledException)
        {
            // Ctrl-C is how watching ends.
        }

        terminal.Result(rows, () => { });
    }

    private static void Show(LiveReading live, Terminal terminal, List<object> rows)
    {
        bool hasLoop = live.LoopCount > 0;
        if (terminal.Json)
        {
            rows.Add(new
            {
                live.Volts,
                live.Amps,
                live.Watts,
                live.Celsius,
                Ohm = hasLoop ? live.LoopOhm : (double?)null,
                UncertaintyOhm = hasLoop ? live.LoopUncertaintyOhm : (double?)null,
            });
            return;
        }

        string loop = Loop(live) ?? "loop not measured yet";
        terminal.Line($"{live.Volts,6:0.0} V {live.Amps,7:0.00} A {live.Watts,6:0} W  {Temperature(live)}  {loop}");
    }
}
