using FireRisk.Meter;
using FireRisk.Meter.Service;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Bench;

/// <summary>A meter fresh from assembly, with no settings, calibration or clock, whose service port is a serial line.</summary>
internal sealed class BenchMeter : BenchDevice
{
    public BenchMeter(ISerialLine line, DateTimeOffset start, int seed, Action<string> say)
        : base(new SimulatedClock(start))
    {
        var mains = new SteadyMains();
        Board = new SimulatedBoard(Clock, mains, BoardErrors.Uncalibrated(seed), seed) { HasClock = false };
        Bench = new ReferenceBench(line, Board, mains, say);
        Bench.RestoreSupply();
        Firmware = new MainLoop(Board, Flash, Network, Bench, Random.Shared.Next());
    }

    public SimulatedBoard Board { get; }

    public ReferenceBench Bench { get; }

    public MainLoop Firmware { get; }

    protected override long HeardAtMs => Bench.HeardAtMs;

    public override void Step()
    {
        Firmware.Step();
        Bench.Attend(Firmware.Instrument.Insulation);
    }

    protected override void Communicate() => Firmware.Communicate();
}
