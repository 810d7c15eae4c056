using System.Text;
using System.Text.Json;
using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Storage;
using FireRisk.Meter.Tests.Uplink;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Meters;
using FireRisk.Simulator.Monitors;
using FireRisk.Simulator.Physics;
using FireRisk.Simulator.Storage;

namespace FireRisk.Meter.Tests.Monitoring;

/// <summary>A ready-made board's whole firmware, and a host that acknowledges its readings.</summary>
internal sealed class MonitorRig
{
    public MonitorRig(BoardCircuit circuit, IMains[] phases, string wiring = "{}")
    {
        Board = new SimulatedMonitorBoard(circuit, new SimulatedClock(Rig.Start), phases, seed: 0);
        Firmware = new MonitorLoop(Board, Flash, Network, new UnpluggedLine(), 7);
        Firmware.Station.Settings.Save(new MeterSettings { MeterId = "m1", BrokerHost = "host", RatedMilliAmps = 40_000 });
        var json = new JsonFields(Encoding.UTF8.GetBytes(wiring));
        Firmware.Wiring.Save(Firmware.Wiring.Current.With(json));
        Assert.Null(json.Error);
    }

    public SimulatedMonitorBoard Board { get; }

    public MonitorLoop Firmware { get; }

    public MemoryFlash Flash { get; } = new();

    public ScriptedNetwork Network { get; } = new();

    public List<Reading> Readings { get; } = [];

    public MeterStatus Status => Firmware.Station.Uplink.Describe(Board.UptimeMs);

    public static BoardCircuit Circuit(string board) => board switch
    {
        "ipem-32" => BoardCircuit.Ipem(Atm90Kind.E32),
        "ipem-36" => BoardCircuit.Ipem(Atm90Kind.E36),
        _ => BoardCircuit.CircuitSetup(),
    };

    public static Clamped Steady(double amps) => (phases, _) => new MainsState(phases[0].Volts, amps, phases[0].Volts * amps);

    public void Run(double seconds)
    {
        for (double end = Board.UptimeMs + (1000 * seconds); Board.UptimeMs < end;)
        {
            Firmware.Step();
            if (Firmware.Station.Outbox.Count > 0)
            {
                Network.Take(Topics.Reading).ForEach(Acknowledge);
            }
        }
    }

    /// <summary>Those published since the last call, as System.Text.Json reads them.</summary>
    public List<JsonElement> TakeSamples() =>
    [
        .. Network.Take(Topics.Sample).Select(payload => JsonSerializer.Deserialize<JsonElement>(payload))
            .SelectMany(message => message.ValueKind == JsonValueKind.Array ? [.. message.EnumerateArray()] : new[] { message }),
    ];

    private void Acknowledge(byte[] payload)
    {
        Assert.True(ReadingJson.TryParse(payload, 0, payload.Length, out Reading reading, out string reason), reason);
        Readings.Add(reading);
        Network.Deliver(Topics.Ack, Encoding.UTF8.GetString(new Ack(reading.Boot, reading.Seq).Encode()));
    }
}
