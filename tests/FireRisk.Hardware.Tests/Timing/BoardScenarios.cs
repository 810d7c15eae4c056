using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Storage;
using FireRisk.Protocol;
using FireRisk.Simulator.Physics;
using FireRisk.Simulator.Storage;

namespace FireRisk.Hardware.Tests.Timing;

/// <summary>What every board must bear. Run by <see cref="CountedFirmware"/>; each gives a line of figures.</summary>
internal static class BoardScenarios
{
    private const double LoopOhm = 0.45;

    // The outbox is full at the start, and is thinned while the broker cannot be found. The backlog then goes out
    // across the end of the first hour, when the hourly readings fall due.
    public static string Backlog(string board, double microseconds)
    {
        MemoryFlash flash = SlowMeter.Commissioned();
        int waiting = SlowMeter.FillOutbox(flash);
        Installation home = SlowMeter.Home(LoopOhm);
        SlowMeter meter = Start(board, microseconds, flash, home);
        long bootMs = meter.Processor.NowMs;
        meter.Network.ResolvesNames = false;
        meter.Run(3000);
        Assert.InRange(meter.Outbox.Dropped, 1, waiting / 20);

        meter.Network.ResolvesNames = true;
        Assert.True(meter.RunUntil(() => meter.Network.Stored.Count > 0, 400));
        long fromMs = meter.Processor.NowMs;
        Assert.True(meter.RunUntil(() => meter.Outbox.Count == 0, 3600));
        double seconds = (meter.Processor.NowMs - fromMs) / 1000.0;

        Assert.Equal(waiting, meter.Network.Stored.Keys.Count(key => key.Boot == SlowMeter.OldBoot) + meter.Outbox.Dropped);
        Assert.All(meter.Network.Statuses, status => Assert.Null(status.Fault));
        Assert.Equal(SelfTestState.Passed, meter.Network.Statuses[^1].SelfTest);
        Assert.Equal(0, meter.Network.StallsWhileSwitchedOn);
        Assert.InRange(meter.Network.SampledAtMs.Count, (seconds / 10) - 2, int.MaxValue);
        string errors = JudgeReadings(meter, home);
        return $"boot {bootMs} ms, {waiting} readings in {seconds:F0} s, {errors}, {JudgeWatchdog(meter)}";
    }

    // The longest requests and replies that there are.
    public static string Commissioning(string board, double microseconds)
    {
        MemoryFlash flash = SlowMeter.Commissioned();
        SlowMeter.FillOutbox(flash);
        SlowMeter meter = Start(board, microseconds, flash, SlowMeter.Home(LoopOhm));
        double[] points = [.. Enumerable.Range(1, Curve.MaxPoints).Select(point => 50.0 * point)];
        string calibration = meter.Processor.Free(() => Hex.Encode(CalibrationStore.Encode(
            new Calibration(9, 1, 2, [.. Enumerable.Repeat(new Curve(points, points), Calibration.ChannelCount)]))));
        meter.Run(30);

        meter.Laptop.Ask(meter.Step, ServiceCommand.Identify);
        meter.Laptop.Ask(meter.Step, ServiceCommand.Pull);
        long pullMs = meter.Laptop.LongestWaitMs;
        meter.Laptop.Ask(meter.Step, ServiceCommand.Calibrate, json => json.Text("data", calibration));
        meter.Laptop.Ask(meter.Step, ServiceCommand.Calibration);
        meter.Laptop.Ask(meter.Step, ServiceCommand.Configure, json => json.Text("ca", SlowMeter.Certificate));

        // The laptop asks again after 1.5 s, and gives up after eight times.
        Assert.InRange(pullMs, 0, 1500);
        Assert.InRange(meter.Laptop.LongestWaitMs, 0, 12_000);

        // Saving these is one long step, with kicks inside it. A ready-made board has no watchdog to take them.
        string watchdog = meter is SlowAnalyser ? JudgeWatchdog(meter) : "no watchdog";
        return $"pull {pullMs} ms, longest answer {meter.Laptop.LongestWaitMs} ms, {watchdog}";
    }

    // At no speed may a meter fall quiet and seem well.
    public static string ReadingOrFault(string board, double microseconds)
    {
        Installation home = SlowMeter.Home(LoopOhm);
        SlowMeter meter = Start(board, microseconds, SlowMeter.Commissioned(), home);

        bool Faulted() => meter.Network.Statuses.LastOrDefault()?.Fault is not null;
        if (meter.RunUntil(Faulted, 3800))
        {
            return meter.Network.Statuses[^1].Fault;
        }

        return JudgeReadings(meter, home);
    }

    private static SlowMeter Start(string board, double microseconds, MemoryFlash flash, Installation home) =>
        board == "analyser" ? new SlowAnalyser(microseconds, flash, home) : new SlowMonitor(board, microseconds, flash, home);

    private static string JudgeReadings(SlowMeter meter, Installation home)
    {
        double ErrorOf(Reading loop) => Math.Abs(meter.ErrorOf(loop, home));
        Reading[] active = [.. meter.Fresh.Where(reading => reading is { Kind: ReadingKind.Loop, Passive: false })];
        Reading[] passive = [.. meter.Fresh.Where(reading => reading.Passive)];
        Reading[] loads = [.. meter.Fresh.Where(reading => reading.Kind == ReadingKind.Load)];

        Assert.Equal(meter is SlowAnalyser, active.Length > 0);
        Assert.All(active, loop => Assert.InRange(ErrorOf(loop), 0, (0.02 * LoopOhm) + 0.003));
        Assert.NotEmpty(passive);
        Assert.All(passive, loop => Assert.InRange(ErrorOf(loop), 0, (0.01 * LoopOhm) + (3e-6 * loop.UncertaintyMicroOhm)));
        Assert.NotEmpty(loads);
        Assert.All(loads, load => Assert.InRange(load.PeriodMs, 0.95 * 3_600_000, 3_610_000));
        return $"passive loop within {passive.Max(ErrorOf) * 1000:F1} mΩ";
    }

    private static string JudgeWatchdog(SlowMeter meter)
    {
        Assert.InRange(meter.Processor.LongestUnkickedMs, 1, FrontEnd.WatchdogMs);
        return $"{meter.Processor.LongestUnkickedMs} ms unkicked";
    }
}
