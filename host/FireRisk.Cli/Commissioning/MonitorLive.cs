using FireRisk.Field.Commissioning;
using FireRisk.Meter.Monitoring;

namespace FireRisk.Cli.Commissioning;

/// <summary>`meter live` on a ready-made board: a line for each clamp in use, and for each phase without one.</summary>
internal static class MonitorLive
{
    // A monitor's own supply, or noise, reads less than this.
    private const double ExportWatts = -20;

    public static async Task ShowAsync(
        ConnectedMeter meter, MonitorSettings wiring, Terminal terminal, List<object> rows, CancellationToken cancellation)
    {
        int[] shown = [.. Enumerable.Range(0, wiring.Clamps.Length).Where(i => i < wiring.Phases || !wiring.Clamps[i].IsOff)];
        int width = shown.Max(i => Label(wiring, i).Length);
        foreach (int i in shown)
        {
            LiveReading live = await meter.LiveAsync(i + 1, cancellation);
            if (terminal.Json)
            {
                rows.Add(Row(wiring, i, live));
            }
            else
            {
                terminal.Line($"{Label(wiring, i).PadRight(width)} {Values(wiring, i, live)}");
            }
        }

        if (shown.Length > 1 && !terminal.Json)
        {
            terminal.Line();
        }
    }

    public static string Label(MonitorSettings wiring, int clamp) =>
        $"{clamp + 1} {wiring.Clamps[clamp].Use}{(PhaseOf(wiring, clamp) is { } phase ? $" L{phase}" : "")}";

    public static int? PhaseOf(MonitorSettings wiring, int clamp) =>
        wiring.Phases > 1 && clamp < wiring.Phases && !wiring.Clamps[clamp].IsResidual ? clamp + 1 : null;

    private static object Row(MonitorSettings wiring, int index, LiveReading live)
    {
        ClampSetting clamp = wiring.Clamps[index];
        bool hasLoop = live.LoopCount > 0 && index < wiring.Phases;
        return new
        {
            Clamp = index + 1,
            clamp.Use,
            Phase = PhaseOf(wiring, index),
            Volts = If(live.IsMeasured, live.Volts),
            Amps = If(live.IsMeasured && !clamp.IsOff, live.Amps),
            Watts = If(live.IsMeasured && !clamp.IsOff && !clamp.IsResidual, live.Watts),
            live.Celsius,
            Ohm = If(hasLoop, live.LoopOhm),
            UncertaintyOhm = If(hasLoop, live.LoopUncertaintyOhm),
        };

        static double? If(bool known, double value) => known ? value : null;
    }

    private static string Values(MonitorSettings wiring, int index, LiveReading live)
    {
        if (!live.IsMeasured)
        {
            return "not measured: see `firerisk meter identify`";
        }

        string load = wiring.Clamps[index] switch
        {
            { IsResidual: true } => $"{live.Amps * 1e3,7:0.0} mA",
            { IsOff: true } => "",
            _ => $"{live.Amps,7:0.00} A {live.Watts,6:0} W",
        };
        string warning = live.Watts < ExportWatts ? "  exporting, or the clamp is the wrong way round" : "";
        if (index >= wiring.Phases)
        {
            return $"{"",8} {load}{warning}";
        }

        string waiting = $"loop not measured yet, {live.Steps} load steps seen";
        return $"{live.Volts,6:0.0} V {load}  {LiveVerb.Temperature(live)}  {LiveVerb.Loop(live) ?? waiting}{warning}";
    }
}
