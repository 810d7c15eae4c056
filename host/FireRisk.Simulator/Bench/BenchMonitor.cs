using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Service;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Monitors;
using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Bench;

/// <summary>A ready-made board that has just been flashed, with two probes.</summary>
internal sealed class BenchMonitor : BenchDevice
{
    public BenchMonitor(BoardCircuit circuit, ISerialLine line, DateTimeOffset start, int seed, Action<string> say)
        : base(new SimulatedClock(start))
    {
        Bench = new MonitorBench(line, Clock, say);
        Board = new SimulatedMonitorBoard(circuit, Clock, [.. Enumerable.Repeat<IMains>(Bench, circuit.Voltages)], seed);
        Board.Bus.Probes.Add(new FakeDs18B20(0x0316a2795cff, () => Bench.CelsiusAt(Clock.Time)));
        Board.Bus.Probes.Add(new FakeDs18B20(0x0416b1e4a2ff, () => 22));
        Firmware = new MonitorLoop(Board, Flash, Network, Bench, Random.Shared.Next());
        foreach (int clamp in Enumerable.Range(0, circuit.Clamps))
        {
            Board.Clamps[clamp] = (phases, _) => Bench.Through(Firmware.Wiring.Current.Clamps[clamp], phases[0]);
        }
    }

    public SimulatedMonitorBoard Board { get; }

    public MonitorBench Bench { get; }

    public MonitorLoop Firmware { get; }

    protected override long HeardAtMs => Bench.HeardAtMs;

    public override void Step() => Firmware.Step();

    protected override void Communicate() => Firmware.Communicate();
}
