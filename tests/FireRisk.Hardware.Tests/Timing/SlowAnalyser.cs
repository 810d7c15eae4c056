using FireRisk.Meter;
using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Insulation;
using FireRisk.Meter.Outbox;
using FireRisk.Meter.Storage;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Physics;
using FireRisk.Simulator.Storage;

namespace FireRisk.Hardware.Tests.Timing;

/// <summary>A calibrated analyser with typical errors.</summary>
internal sealed class SlowAnalyser : SlowMeter
{
    private static readonly Calibration Calibration = FactoryCalibration.Of(BoardErrors.Typical(1), DateTimeOffset.UnixEpoch);

    public SlowAnalyser(double microsecondsEach, MemoryFlash flash, IMains mains, BoardErrors? errors = null)
        : base(microsecondsEach, errors is null ? Calibrated(flash) : flash)
    {
        Board = new SimulatedBoard(Processor.Clock, mains, errors ?? BoardErrors.Typical(1), seed: 1);
        var board = new SlowAnalyserBoard(Board, Processor, Network);

        // The watchdog's time starts with the firmware's logic. Until then it has given no output any power.
        Processor.Start();
        Firmware = new MainLoop(board, Flash, Network, Laptop, Boot);
        Network.IsSwitchedOn = () => Board.IsHigh(Output.TestLoad) || Board.LoadIsConnected
            || Firmware.Instrument.Insulation.Phase is TestPhase.Checking or TestPhase.Measuring;
    }

    public SimulatedBoard Board { get; }

    public MainLoop Firmware { get; }

    public override ReadingOutbox Outbox => Firmware.Outbox;

    public override void Step() => Firmware.Step();

    private static MemoryFlash Calibrated(MemoryFlash flash)
    {
        new CalibrationStore(flash).Save(Calibration);
        return flash;
    }
}
