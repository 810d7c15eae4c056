using FireRisk.Protocol;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Meters;
using FireRisk.Simulator.Physics;

namespace FireRisk.Meter.Tests.Mains;

public class MainsWatchTests
{
    private const int SelfTestSeconds = 20;

    [Theory]
    [InlineData(0)]
    [InlineData(600)]
    public void HouseholdSteps_GiveAPassiveReading_WithOrWithoutTheTestLoad(int loopIntervalSeconds)
    {
        Installation home = Rig.Home(0.7, new Appliance(2000, 1, 200, 60, 1));
        Rig rig = Rig.Calibrated(home);
        rig.Meter.LoopIntervalSeconds = loopIntervalSeconds;

        rig.Run(3700);

        Reading reading = Assert.Single(rig.Readings, reading => reading.Passive);
        Assert.Equal(home.LoopOhmAt(rig.Board.Clock.Time), reading.MicroOhm / 1e6, 0.02);
        Assert.Equal(loopIntervalSeconds == 0, rig.Active.Count == 0);
    }

    [Fact]
    public void Overload_IsTimed_AndAPauseIsNotCountedAsWatched()
    {
        var mains = new SteadyMains { LoopOhm = 0.01, LoadSiemens = 10 / 230.0 };
        var rig = new Rig(mains);

        rig.Run(1000 + SelfTestSeconds);
        mains.LoadSiemens = 20 / 230.0;
        rig.Run(200);
        rig.Skip(3000);
        mains.LoadSiemens = 0;
        rig.Run(2);

        Reading load = Assert.Single(rig.Readings, reading => reading.Kind == ReadingKind.Load);
        Assert.InRange(load.OverloadMs, 198_000, 202_000);
        Assert.InRange(load.PeriodMs, 1_197_000, 1_203_000);
        Assert.InRange(load.MeanMilliAmps, 11_600, 11_700);
        Assert.InRange(load.PeakMilliAmps, 19_950, 20_000);
        Assert.Equal(16_000, load.RatedMilliAmps);
    }

    [Fact]
    public void Sampling_AllocatesOnlyASampleASecond_AndNothingInAnInsulationTest()
    {
        Rig rig = Rig.Calibrated(Rig.Home(0.5, new Appliance(2000, 1, 40, 20, 1)));
        using var meter = new SimulatedMeter(rig.Board, new() { MeterId = "m" });
        Instrument instrument = meter.Firmware.Instrument;
        long BytesOver(int seconds)
        {
            long end = rig.Board.UptimeMs + (seconds * 1000);
            long before = GC.GetAllocatedBytesForCurrentThread();
            while (rig.Board.UptimeMs < end)
            {
                meter.Firmware.Step();
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        rig.Board.MeasureLoop(instrument, meter.Firmware.Step);
        BytesOver(300);
        instrument.RequestLoop();
        Assert.InRange(BytesOver(20), 0, 21 * 88);
        BytesOver(30);
        Assert.Equal(2, instrument.Live.LoopCount);

        instrument.Insulation.Request(500, 600, "main");
        rig.Board.PressArm();
        Assert.Equal(0, BytesOver(100));
        Assert.InRange(instrument.Insulation.ElapsedMs, 90_000, 100_000);
    }
}
