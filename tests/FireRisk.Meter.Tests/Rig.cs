using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Insulation;
using FireRisk.Protocol;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Physics;

namespace FireRisk.Meter.Tests;

/// <summary>The measuring half of the firmware on a simulated board, with everything that it publishes.</summary>
internal sealed class Rig
{
    public static readonly DateTimeOffset Start = new(2025, 3, 1, 0, 0, 0, TimeSpan.Zero);

    private static readonly Lazy<Calibration> TypicalCalibration =
        new(() => FactoryCalibration.Of(BoardErrors.Typical(1), Start));

    public Rig(IMains? mains = null, BoardErrors? errors = null)
    {
        Board = new SimulatedBoard(new SimulatedClock(Start), mains ?? new SteadyMains(), errors ?? BoardErrors.Ideal, seed: 1);
        Meter = new Instrument(Board, Readings.Add);
    }

    public SimulatedBoard Board { get; }

    public Instrument Meter { get; }

    public List<Reading> Readings { get; } = [];

    public List<Reading> Active => [.. Readings.Where(reading => reading is { Kind: ReadingKind.Loop, Passive: false })];

    /// <summary>A board with realistic errors, after its calibration.</summary>
    public static Rig Calibrated(IMains? mains = null, double hertz = 50) =>
        new(mains, BoardErrors.Typical(1) with { MainsHertz = hertz }) { Meter = { Calibration = TypicalCalibration.Value } };

    public static Installation Home(double ohm, params Appliance[] appliances) =>
        new(new Grid(new Noise(1)), new Cable(ohm), appliances, new Noise(2));

    public void Run(double seconds) => Board.RunUntil(Meter.Step, () => false, TimeSpan.FromSeconds(seconds));

    public void RunUntil(Func<bool> condition) => Assert.True(Board.RunUntil(Meter.Step, condition, TimeSpan.FromMinutes(20)));

    public void Skip(double seconds) => Board.Clock.SkipTo(Board.Clock.Now.AddSeconds(seconds));

    public void Doze(double seconds) => Board.Doze(Meter.Step, TimeSpan.FromSeconds(seconds));

    /// <summary>Lets the test load rest, and runs one full burst.</summary>
    public void Burst()
    {
        Skip(600);
        Assert.True(Board.MeasureLoop(Meter, Meter.Step));
    }

    public TestOutcome Test(InsulationModel insulation, int volts = 500, int seconds = 60) =>
        Board.Test(Meter, Meter.Step, insulation, test => test.Request(volts, seconds, "sockets"));

    /// <summary>Starts a test and runs until the voltage has been on the circuit for five seconds.</summary>
    public void Energise(InsulationModel insulation)
    {
        Run(1);
        Board.Terminals = insulation;
        Assert.True(Meter.Insulation.Request(500, 60, "sockets"));
        Board.PressArm();
        RunUntil(() => Meter.Insulation.ElapsedMs > 5000);
    }
}
