using FireRisk.Meter.Board;
using FireRisk.Meter.Insulation;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Physics;
using FireRisk.Simulator.Storage;

namespace FireRisk.Hardware.Tests.Timing;

/// <summary>Run by <see cref="CountedFirmware"/>. Each gives a line of figures.</summary>
internal static class AnalyserScenarios
{
    // Between bursts the meter takes one step a minute, or the test would take as many seconds as it has hours.
    public static string HourlyLoops(double microseconds, double ohm, int hours)
    {
        Installation home = new(new Grid(new Noise(1)), new Cable(ohm), Appliance.Flat, new Noise(2));
        var meter = new SlowAnalyser(microseconds, SlowMeter.Commissioned(), home);
        long pulsedMs = 0, conductedUs = 0;
        meter.Board.Metering.Conducted += pulse =>
            (pulsedMs, conductedUs) = (meter.Processor.NowMs, conductedUs + pulse.LengthUs);
        meter.Run(200);
        conductedUs = 0;
        while (meter.Processor.NowMs < hours * 3_600_000L)
        {
            meter.Processor.Stall(meter.Processor.NowMs - pulsedMs < 3000 ? 0 : 60_000);
            meter.Step();
        }

        double[] errors = [.. meter.Fresh.Where(reading => reading is { Kind: ReadingKind.Loop, Passive: false }).Skip(1)
            .Select(reading => meter.ErrorOf(reading, home))];
        double deviation = Math.Sqrt(errors.Average(error => Math.Pow(error - errors.Average(), 2)));
        double kilowattHours = 230.0 * 230 / FrontEnd.TestLoadOhm * conductedUs / 1e6 / (hours * 3600) * 8.766;
        string figures = $"{errors.Length} readings, worst error {errors.Max(Math.Abs) * 1000:F1} mΩ, "
            + $"deviation {deviation * 1000:F2} mΩ, {kilowattHours:F1} kWh a year";

        Assert.True(errors.Length > 0.9 * hours && kilowattHours < 4, figures);
        Assert.True(errors.Max(Math.Abs) <= (0.02 * ohm) + 0.003 && deviation <= 0.001, figures);
        return figures;
    }

    public static string InsulationAmidABacklog(double microseconds, double ohm)
    {
        MemoryFlash flash = SlowMeter.Commissioned();
        SlowMeter.FillOutbox(flash);
        var meter = new SlowAnalyser(microseconds, flash, new SteadyMains());
        meter.Run(60);
        meter.Board.Terminals = InsulationModel.Resistor(ohm);
        int stalls = meter.Network.Stalls;

        Reading reading = Test(meter, midway: meter.Network.Disconnect);

        long[] samples = [reading.R15KiloOhm, reading.R30KiloOhm, reading.R60KiloOhm];
        double worst = samples.Max(kiloOhm => Math.Abs((kiloOhm * 1e3 / ohm) - 1));
        Assert.InRange(worst, 0, 0.03);
        Assert.True(meter.RunUntil(() => meter.Network.Stalls > stalls, 60));
        Assert.Equal(0, meter.Network.StallsWhileSwitchedOn);
        return $"worst error {worst:P1}, {meter.Processor.LongestUnkickedMs} ms unkicked";
    }

    // A current that falls by a factor of e in 5 s is its own stopwatch, on a board whose gains are exact.
    public static string SampleTime(double microseconds)
    {
        const double Ohm = 5e6;
        const double WithSource = Ohm + FrontEnd.SourceSeriesOhm;
        var exactGains = new BoardErrors { HumVolts = 0.04 };
        var meter = new SlowAnalyser(microseconds, SlowMeter.Commissioned(), new SteadyMains(), exactGains);
        meter.Run(30);
        meter.Board.Terminals = new InsulationModel(1e13, 100e-12, new Absorption(Ohm, 5));

        double fallen = ((Test(meter, () => { }).R15KiloOhm * 1000) + FrontEnd.SourceSeriesOhm) / WithSource;

        double lateMs = 1000 * ((5 * WithSource / Ohm * Math.Log(fallen)) - 15);
        Assert.InRange(lateMs, -50, 50);
        return $"{lateMs:F0} ms late";
    }

    public static string StopOverTheNetwork(double microseconds)
    {
        var meter = new SlowAnalyser(microseconds, SlowMeter.Commissioned(), new SteadyMains());
        meter.Run(30);
        InsulationTest test = meter.Firmware.Instrument.Insulation;
        test.Request(500, 60, "main");
        meter.Board.PressArm();
        Assert.True(meter.RunUntil(() => test.ElapsedMs > 3000, 30));

        meter.Network.Command(MeterCommand.Stop);

        Assert.True(meter.RunUntil(() => !meter.Board.IsHigh(Output.HighVoltage), 1));
        Assert.Equal(TestOutcome.Stopped, test.Outcome);
        return "";
    }

    // The link falls again and again, so that the network wants to stall at every stage of bursts and tests.
    public static string FlappingLink(double microseconds)
    {
        var meter = new SlowAnalyser(microseconds, SlowMeter.Commissioned(), new SteadyMains());
        var random = new Random(1);
        InsulationTest test = meter.Firmware.Instrument.Insulation;
        HashSet<TestOutcome> outcomes = [];
        for (int round = 0; round < 30; round++)
        {
            meter.Run(100 + random.NextDouble());
            meter.Firmware.Instrument.RequestLoop();
            meter.Network.Disconnect();
            meter.Run(3 * random.NextDouble());
            if (round % 2 == 0 && test.RequestCalibrationPoint(500))
            {
                Assert.True(meter.RunUntil(() => meter.Board.IsHigh(Output.ArmedLamp), 30));
                meter.Board.PressArm();
                Assert.True(meter.RunUntil(() => test.Phase == TestPhase.Idle, 30));
                outcomes.Add(test.Outcome);
            }
        }

        Assert.Equal([TestOutcome.Completed], outcomes);
        Assert.InRange(meter.Network.Stalls, 40, int.MaxValue);
        Assert.Equal(0, meter.Network.StallsWhileSwitchedOn);
        Assert.All(meter.Network.Statuses, status => Assert.Null(status.Fault));
        return $"{meter.Network.Stalls} stalls";
    }

    private static Reading Test(SlowAnalyser meter, Action midway)
    {
        InsulationTest test = meter.Firmware.Instrument.Insulation;
        meter.Laptop.Ask(meter.Step, ServiceCommand.Insulation, json => json.Number("volts", 500).Number("seconds", 60));
        meter.Board.PressArm();
        while (test.Phase != TestPhase.Idle)
        {
            meter.Laptop.Ask(meter.Step, ServiceCommand.Progress);
            if (test.ElapsedMs is > 10_000 and < 11_000)
            {
                midway();
            }
        }

        Assert.Equal(TestOutcome.Completed, test.Outcome);
        JsonFields result = meter.Laptop.Ask(meter.Step, ServiceCommand.Result);
        return meter.Processor.Free(() => ReadingJson.Read(result));
    }
}
