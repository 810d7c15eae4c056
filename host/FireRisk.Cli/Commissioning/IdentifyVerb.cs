using System.CommandLine;
using FireRisk.Field.Calibrating;
using FireRisk.Field.Commissioning;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Storage;
using FireRisk.Protocol;

namespace FireRisk.Cli.Commissioning;

internal sealed class IdentifyVerb() : PortVerb(
    "meter identify", "Show a meter's settings, health and calibration.", "firerisk meter identify --port COM3")
{
    public static async Task ShowAsync(
        ConnectedMeter meter, MeterIdentity identity, Terminal terminal, CancellationToken cancellation)
    {
        MonitorSettings? wiring = identity.Wiring;
        IReadOnlyList<ProbeReading>? probes = wiring is null ? null : await meter.ProbesAsync(wiring.Probes, cancellation);
        IReadOnlyList<string> uncalibrated = await UncalibratedAsync(meter, identity, cancellation);
        (MeterStatus status, MeterSettings settings, string? problem) = identity;
        var result = new
        {
            Id = OrNull(settings.MeterId),
            identity.Board,
            status.Firmware,
            settings.Circuit,
            RatedAmps = settings.RatedMilliAmps / 1000.0,
            LoopSeconds = wiring is null ? settings.LoopIntervalSeconds : 0,
            wiring?.Phases,
            wiring?.Hertz,
            Clamps = wiring?.Clamps.Select((clamp, i) => new
            {
                Clamp = i + 1,
                clamp.Use,
                Phase = MonitorLive.PhaseOf(wiring, i),
                RatedAmps = clamp.IsCircuit ? clamp.RatedMilliAmps / 1000.0 : (double?)null,
                clamp.Turns,
            }),
            Probes = probes,
            Wifi = OrNull(settings.WifiName),
            Broker = settings.BrokerHost.Length > 0 ? $"{settings.BrokerHost}:{settings.BrokerPort}" : null,
            Tls = settings.UseTls,
            TimeServer = OrNull(settings.TimeServer),
            status.Online,
            NetworkProblem = problem,
            status.SelfTest,
            status.Fault,
            status.Alarm,
            Calibration = status.Calibration == 0 ? (long?)null : status.Calibration,
            Calibrated = Time(status.CalibratedMs),
            CalibrationDue = Time(status.CalibrationDueMs),
            NeverCalibrated = uncalibrated,
            status.Outbox,
            status.Dropped,
        };
        string pace = result.LoopSeconds == 0 ? "by the household's loads" : $"every {result.LoopSeconds} s";
        string overdue = result.CalibrationDue <= TimeProvider.System.GetUtcNow() ? ", OVERDUE" : "";
        terminal.Result(result, () => terminal.Table(["Meter", result.Id ?? "no id yet"],
        [
            ["Board", result.Board],
            ["Firmware", result.Firmware ?? "unknown"],
            ["Circuit", $"{result.Circuit}, rated {result.RatedAmps} A, loop measured {pace}"],
            .. WiringRows(wiring, probes),
            ["Wi-Fi", result.Wifi ?? "not set"],
            ["Broker", result.Broker is null ? "not set" : $"{result.Broker}, {(result.Tls ? "TLS" : "not encrypted")}"],
            ["Time server", result.TimeServer ?? "the usual"],
            ["Network", result.Online ? "connected" : problem is null ? "not connected" : $"not connected: {problem}"],
            ["Self-test", SelfTestVerb.Describe(status)],
            ["Local warning", Warning(identity)],
            ["Calibration", result.Calibration is null
                ? "NONE: readings may be 15 % out"
                : $"{result.Calibration} of {result.Calibrated:yyyy-MM-dd}, due {result.CalibrationDue:yyyy-MM-dd}{overdue}"],
            ["Readings", $"{result.Outbox} waiting, {result.Dropped} dropped"],
        ]));
        if (uncalibrated.Count > 0)
        {
            terminal.Note($"Not calibrated: {string.Join(", ", uncalibrated)}.");
            terminal.Note("Run `firerisk calibrate`, or the host may raise false alerts.");
        }
    }

    protected override Task RunAsync(
        ConnectedMeter meter, MeterIdentity identity, ParseResult args, Terminal terminal, CancellationToken cancellation) =>
        ShowAsync(meter, identity, terminal, cancellation);

    // A clamp that is taken into use after the calibration has none.
    private static async Task<IReadOnlyList<string>> UncalibratedAsync(
        ConnectedMeter meter, MeterIdentity identity, CancellationToken cancellation)
    {
        if (identity.Wiring is null)
        {
            return [];
        }

        Calibration calibration = await meter.ReadCalibrationAsync(cancellation);
        return
        [
            .. MonitorInput.AllOf(identity.Wiring)
                .Where(input => calibration.CurveOf(input.Channel).Count == 0)
                .Select(input => input.Name),
        ];
    }

    private static IEnumerable<string[]> WiringRows(MonitorSettings? wiring, IReadOnlyList<ProbeReading>? probes)
    {
        if (wiring is null)
        {
            yield break;
        }

        yield return ["Supply", $"{(wiring.Phases == 1 ? "one phase" : "three phases")}, {wiring.Hertz} Hz"];
        foreach ((int i, ClampSetting clamp) in wiring.Clamps.Index().Where(entry => !entry.Item.IsOff))
        {
            string phase = MonitorLive.PhaseOf(wiring, i) is { } number ? $" on L{number}" : "";
            string rating = clamp.IsCircuit ? $", rated {clamp.RatedMilliAmps / 1000.0} A" : "";
            yield return [$"Clamp {i + 1}", $"{clamp.Use}{phase}{rating}, {clamp.Turns} turns"];
        }

        foreach (ProbeReading probe in probes ?? [])
        {
            string value = probe.Celsius is { } celsius ? $"{celsius:0.0} °C" : "DOES NOT ANSWER";
            yield return [$"Probe {probe.Id}", $"{probe.Role}, {value}"];
        }
    }

    private static string Warning(MeterIdentity identity)
    {
        if (identity.Wiring is not null)
        {
            return "none: a monitor warns through the host";
        }

        return identity.Status.Alarm ? "ON: the loop resistance has risen sharply, or a terminal is hot" : "off";
    }

    private static string? OrNull(string text) => text.Length > 0 ? text : null;

    private static DateTimeOffset? Time(long unixMs) =>
        unixMs == Reading.Absent ? null : DateTimeOffset.FromUnixTimeMilliseconds(unixMs);
}
