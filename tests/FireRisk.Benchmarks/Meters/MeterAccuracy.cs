using FireRisk.Meter;
using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Insulation;
using FireRisk.Meter.Tests.Mains;
using FireRisk.Protocol;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Meters;
using FireRisk.Simulator.Physics;
using MathNet.Numerics.Statistics;

namespace FireRisk.Benchmarks.Meters;

/// <summary>The real firmware on simulated boards with typical errors: accuracy, sample timing and allocation.</summary>
internal sealed class MeterAccuracy : IBenchmark
{
    private const int BoardCount = 12;
    private const int ResistorsPerBand = 48;

    private static readonly DateTimeOffset Start = new(2025, 3, 1, 0, 0, 0, TimeSpan.Zero);

    private Calibration[] _calibrations = [];

    public string Name => "meter";

    public Task RunAsync(string[] args)
    {
        _calibrations = [.. Enumerable.Range(0, BoardCount).Select(seed => FactoryCalibration.Of(ErrorsOf(seed), Start))];
        LoopAccuracy();
        Schedule();
        InsulationAccuracy();
        SampleTimes();
        Allocation();
        return Task.CompletedTask;
    }

    private static BoardErrors ErrorsOf(int seed) => BoardErrors.Typical(seed) with { MainsHertz = seed % 2 == 0 ? 50 : 60 };

    private static Installation Home(int seed, double ohm, double unrest = 1) =>
        new(new Grid(new Noise((ulong)seed), unrest: unrest), new Cable(ohm), Appliance.Flat, new Noise((ulong)seed).Fork(9));

    private static void Heading(params string[] columns) =>
        Console.WriteLine($"\n| {string.Join(" | ", columns)} |\n|{string.Concat(columns.Select(_ => " --- |"))}");

    private static string Verdict(bool met) => met ? "met" : "missed";

    private (SimulatedBoard Board, Instrument Meter) Bench(int seed, IMains mains, bool calibrated = true)
    {
        var board = new SimulatedBoard(new SimulatedClock(Start), mains, ErrorsOf(seed), seed);
        return (board,
            new Instrument(board, _ => { }) { Calibration = calibrated ? _calibrations[seed] : Calibration.Nominal() });
    }

    private double[] LoopErrors(int seed, Installation home, int readings, bool calibrated = true)
    {
        (SimulatedBoard board, Instrument meter) = Bench(seed, home, calibrated);
        return [.. Enumerable.Range(1, readings).Select(reading =>
        {
            board.Clock.SkipTo(Start.AddMinutes(10 * reading));
            return board.MeasureLoop(meter, meter.Step)
                ? meter.Live.LoopOhm - home.LoopOhmAt(board.Clock.Time) : double.PositiveInfinity;
        })];
    }

    private void LoopAccuracy()
    {
        Heading("Loop on request, Ω", "Worst error uncalibrated, mΩ", "Worst error calibrated, mΩ", "Target, mΩ", "");
        foreach (double ohm in new[] { 0.05, 0.2, 0.5, 1, 2, 5 })
        {
            double Worst(bool calibrated) =>
                1000 * Enumerable.Range(0, BoardCount)
                    .SelectMany(seed => LoopErrors(seed, Home(seed, ohm), 6, calibrated)).Max(Math.Abs);
            (double worst, double target) = (Worst(true), (20 * ohm) + 3);
            Console.WriteLine($"| {ohm} | {Worst(false):F1} | {worst:F1} | {target:F0} | {Verdict(worst <= target)} |");
        }
    }

    // Left alone for ten days, after the first reading. The flicker is that of the worst board.
    private void Schedule()
    {
        const int Days = 10;
        Heading(
            "Loop, Ω", "Supply's unrest", "Readings a day", "Pulses a day", "Deviation, mΩ (target 1)", "Worst error, mΩ",
            "kWh a year (target 4)", "Plt (target 0.65)", "Pst");
        (double Ohm, double Unrest)[] cases =
            [(0.05, 1), (0.05, 2), (0.05, 4), (0.5, 0.3), (0.5, 1), (0.7, 1), (1, 1), (2, 1), (2.8, 1), (3.5, 1), (5, 1)];
        foreach ((double ohm, double unrest) in cases)
        {
            Unattended[] boards = [.. Enumerable.Range(0, BoardCount).Select(seed => LeaveAlone(seed, ohm, unrest, Days))];
            double[] errors = [.. boards.SelectMany(board => board.Errors)];
            double deviation = Math.Sqrt(boards.Average(board => board.Errors.Variance()));
            Console.WriteLine(
                $"| {ohm} | ×{unrest} | {errors.Length / (double)(Days * BoardCount):F1} | "
                + $"{boards.Average(board => board.Pulses) / Days:F0} | {1000 * deviation:F2} | "
                + $"{1000 * errors.Max(Math.Abs):F1} | "
                + $"{boards.Max(board => board.MeanWatts) * 8.766:F2} | {boards.Max(board => board.Plt):F2} | "
                + $"{boards.Max(board => board.Pst):F2} |");
        }
    }

    private Unattended LeaveAlone(int seed, double ohm, double unrest, int days)
    {
        Installation home = Home(seed, ohm, unrest);
        var board = new SimulatedBoard(new SimulatedClock(Start), home, ErrorsOf(seed), seed);
        List<double> errors = [];
        List<Spell> pulses = [];
        var meter = new Instrument(board, reading =>
        {
            if (reading is { Kind: ReadingKind.Loop, Passive: false })
            {
                errors.Add((reading.MicroOhm / 1e6) - home.LoopOhmAt(board.Clock.Time));
            }
        });
        meter.Calibration = _calibrations[seed];
        board.RunUntil(meter.Step, () => errors.Count > 0, TimeSpan.FromMinutes(10));
        errors.Clear();
        board.Metering.Conducted += pulses.Add;
        board.Doze(meter.Step, TimeSpan.FromDays(days));

        double loop = home.LoopOhmAt(board.Clock.Time);
        double amps = 230 / (FrontEnd.TestLoadOhm + loop);
        (double plt, double pst) = Flickermeter.Of(pulses, amps * loop / 230);
        double meanWatts = 230 * amps * pulses.Sum(pulse => pulse.LengthUs * 1e-6) / TimeSpan.FromDays(days).TotalSeconds;
        return new Unattended(errors, pulses.Count, meanWatts, plt, pst);
    }

    private void InsulationAccuracy()
    {
        Heading("Insulation, MΩ", "Worst error uncalibrated", "Calibrated, 500 V", "Calibrated, 250 V", "Target", "");
        double[] edges = [0.02, 0.05, 0.2, 2, 20, 200, 1000];
        foreach ((double from, double to) in edges.Zip(edges.Skip(1)))
        {
            // Round values would hide the rounding to whole kilohms, and the ends of the current ranges.
            double Worst(int volts, bool calibrated) => Enumerable.Range(0, ResistorsPerBand).Max(i =>
            {
                double ohm = 1e6 * from * Math.Pow(to / from, (i + 0.5) / ResistorsPerBand);
                Reading reading = Test(i % BoardCount, InsulationModel.Resistor(ohm), volts, calibrated);
                return Math.Abs((reading.R60KiloOhm * 1e3 / ohm) - 1);
            });
            (double high, double low) = (Worst(500, true), Worst(250, true));
            string target = to <= 200 ? $"3 % | {Verdict(Math.Max(high, low) <= 0.03)}" : "none | ";
            Console.WriteLine($"| {from}–{to} | {Worst(500, false):P1} | {high:P1} | {low:P1} | {target} |");
        }
    }

    private Reading Test(int seed, InsulationModel insulation, int volts, bool calibrated)
    {
        (SimulatedBoard board, Instrument meter) = Bench(seed, new SteadyMains(), calibrated);
        TestOutcome outcome = board.Test(meter, meter.Step, insulation, test => test.Request(volts, 60, "main"));
        return meter.Insulation.Result ?? throw new InvalidOperationException($"A test ended as {outcome}.");
    }

    // A current that falls by a factor of e in 5 s is its own stopwatch, on a board whose gains are exact.
    private static void SampleTimes()
    {
        const double Ohm = 5e6;
        const double WithSource = Ohm + FrontEnd.SourceSeriesOhm;
        double worst = Enumerable.Range(0, BoardCount).Max(seed =>
        {
            var errors = new BoardErrors { HumVolts = 0.04, AdcNoiseCounts = 10 };
            var board = new SimulatedBoard(new SimulatedClock(Start), new SteadyMains(), errors, seed);
            var meter = new Instrument(board, _ => { });
            var insulation = new InsulationModel(1e13, 100e-12, new Absorption(Ohm, 5));
            board.Test(meter, meter.Step, insulation, test => test.Request(500, 60, "main"));
            double fallen = ((meter.Insulation.Result.R15KiloOhm * 1000) + FrontEnd.SourceSeriesOhm) / WithSource;
            return 1000 * Math.Abs((5 * WithSource / Ohm * Math.Log(fallen)) - 15);
        });
        Heading("Worst error of the 15 s sample's time", "Target", "");
        Console.WriteLine($"| {worst:F0} ms | 50 ms | {Verdict(worst <= 50)} |");
    }

    private void Allocation()
    {
        using var meter = new SimulatedMeter(Bench(0, Home(0, 0.5)).Board, new() { MeterId = "m" }, _calibrations[0]);
        (SimulatedBoard board, Instrument instrument) = (meter.Board, meter.Firmware.Instrument);
        board.MeasureLoop(instrument, meter.Firmware.Step);
        long BytesWhile(Func<bool> condition)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            while (condition())
            {
                meter.Firmware.Step();
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Heading("Work of the main loop", "Bytes allocated on .NET", "Target");
        long end = board.UptimeMs + 600_000;
        Console.WriteLine($"| A second of sampling the mains | {BytesWhile(() => board.UptimeMs < end) / 600} | |");
        instrument.Insulation.Request(500, 600, "main");
        board.PressArm();
        Console.WriteLine(
            $"| Sampling through an insulation test | {BytesWhile(() => instrument.Insulation.ElapsedMs < 598_000)} | 0 |");
        Console.WriteLine(
            $"| Finishing and storing its reading | {BytesWhile(() => instrument.Insulation.Phase != TestPhase.Idle)} | |");
    }

    private sealed record Unattended(List<double> Errors, int Pulses, double MeanWatts, double Plt, double Pst);
}
