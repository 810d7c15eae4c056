using System.Text;
using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Outbox;
using FireRisk.Meter.Probes;
using FireRisk.Protocol.Json;
using FireRisk.Simulator.Monitors;
using FireRisk.Simulator.Physics;
using FireRisk.Simulator.Storage;

namespace FireRisk.Hardware.Tests.Timing;

/// <summary>A ready-made board with every input in use. It has no watchdog, so each step counts as a kick.</summary>
internal sealed class SlowMonitor : SlowMeter, IMonitorBoard, IOneWire
{
    private const string ThreePhases = """{"phases":3,"clamp2":"main","clamp3":"main","clamp4":"residual"}""";
    private const string SixClamps =
        """{"clamp2":"cooker","clamp3":"ring","clamp4":"shower","clamp5":"lights","clamp6":"residual"}""";

    private readonly SimulatedMonitorBoard _board;
    private readonly MonitorLoop _firmware;

    public SlowMonitor(string name, double microsecondsEach, MemoryFlash flash, IMains mains)
        : base(microsecondsEach, flash)
    {
        BoardCircuit circuit = BoardCircuit.Named(name);
        _board = new SimulatedMonitorBoard(circuit, Processor.Clock, [.. Enumerable.Repeat(mains, circuit.Voltages)], seed: 0);
        for (int probe = 0; probe < 4; probe++)
        {
            _board.Bus.Probes.Add(new FakeDs18B20(probe + 1, () => 25));
        }

        var wiring = new MonitorSettingsStore(flash, Model);
        wiring.Save(wiring.Current.With(new JsonFields(Encoding.UTF8.GetBytes(circuit.Voltages == 3 ? ThreePhases : SixClamps))));
        Instructions.Take();
        _firmware = new MonitorLoop(this, Flash, Network, Laptop, Boot);
    }

    public override ReadingOutbox Outbox => _firmware.Station.Outbox;

    public BoardModel Model => _board.Model;

    public IOneWire Probes => this;

    public long UptimeMs => After(0).UptimeMs;

    public long UnixTimeMs => Network.Clock.UnixTimeMs;

    public override void Step()
    {
        Processor.Start();
        _firmware.Step();
        Processor.Call();
        Processor.Kick();
    }

    public void Sleep(int milliseconds) => After(0).Sleep(milliseconds);

    public void Show(Lamp lamp) => After(0).Show(lamp);

    // The simulated board takes the frame's own millisecond.
    public void Exchange(int selectPin, byte[] send, byte[] receive)
    {
        Processor.Call(instructions: 80);
        _board.Exchange(selectPin, send, receive);
    }

    public bool Reset() => After(1).Probes.Reset();

    public void Write(byte value) => After(1).Probes.Write(value);

    public byte Read() => After(1).Probes.Read();

    public byte[] Search(bool first) => After(1).Probes.Search(first);

    private SimulatedMonitorBoard After(int nativeCalls)
    {
        Processor.Call(nativeCalls);
        return _board;
    }
}
