using System.Text;
using System.Text.Json;
using FireRisk.Meter.Monitoring;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;
using FireRisk.Simulator.Monitors;
using FireRisk.Simulator.Physics;

namespace FireRisk.Meter.Tests.Monitoring;

public sealed class MonitorTests
{
    private const string ThreePhases = """{"phases":3,"clamp2":"main","clamp3":"main"}""";

    [Theory]
    [InlineData("ipem-32")]
    [InlineData("ipem-36")]
    public void ThreePhases_EachGiveALoopAndALoad(string board)
    {
        var rig = new MonitorRig(MonitorRig.Circuit(board), [new Kettle(0.2), new Kettle(0.35), new Kettle(0.8)], ThreePhases);

        rig.Run(3620);

        Reading[] loops = [.. rig.Readings.Where(reading => reading.Kind == ReadingKind.Loop)];
        Reading[] loads = [.. rig.Readings.Where(reading => reading.Kind == ReadingKind.Load)];
        Assert.Equal([1, 2, 3], loops.Select(reading => reading.Phase));
        Assert.Equal([0.2, 0.35, 0.8], loops.Select(reading => reading.MicroOhm / 1e6), (a, b) => Math.Abs(a - b) < 0.02 * a);
        Assert.All(loops, reading => Assert.True(reading is { Passive: true, Circuit: "main" }));
        Assert.Equal([1, 2, 3], loads.Select(reading => reading.Phase));
        Assert.All(loads, reading => Assert.Equal(6000, reading.MeanMilliAmps, 100.0));
        Assert.Equal((SelfTestState.Passed, Lamp.Green), (rig.Status.SelfTest, rig.Board.Lamp));
    }

    [Fact]
    public void SixClamps_GiveOneLoop_AndEachCircuitsLoadAgainstItsOwnRating()
    {
        var rig = new MonitorRig(
            BoardCircuit.CircuitSetup(),
            [new Kettle(0.5)],
            """{"clamp2":"Küche","clamp2MilliAmps":10000,"clamp4":"Shower","clamp4MilliAmps":32000,"clamp6":"residual"}""");
        rig.Board.Clamps[1] = MonitorRig.Steady(12);
        rig.Board.Clamps[3] = MonitorRig.Steady(80);
        rig.Board.Clamps[5] = MonitorRig.Steady(0.042);

        rig.Run(3620);

        Assert.Equal(0.5, Assert.Single(rig.Readings, reading => reading.Kind == ReadingKind.Loop).MicroOhm / 1e6, 0.01);
        var loads = rig.Readings.Where(reading => reading.Kind == ReadingKind.Load).ToDictionary(reading => reading.Circuit);
        Assert.Equal(["main", "Küche", "Shower"], loads.Keys);
        Assert.Equal((0, 40_000, 0), (loads["main"].OverloadMs, loads["main"].RatedMilliAmps, loads["main"].Phase));
        Assert.Equal(3_600_000, loads["Küche"].OverloadMs, 2000.0);
        Assert.Equal(12_000, loads["Küche"].MeanMilliAmps, 20.0);

        // 80 A makes 880 mV on the board's burden, and the chip takes 720.
        Assert.Equal((OverRange.Current, OverRange.None), (loads["Shower"].OverRange, loads["Küche"].OverRange));
        Assert.InRange(loads["Shower"].PeakMilliAmps, 65_000, 80_000);
        Assert.Equal(42, rig.TakeSamples()[^1].GetProperty("residualMilliAmps").GetDouble(), 2.0);
    }

    [Fact]
    public void WithoutAMainClamp_TheCircuitsGiveTheLoop_AndSamplesHaveNoCurrent()
    {
        var rig = new MonitorRig(BoardCircuit.CircuitSetup(), [new Kettle(0.5)], """{"clamp1":"Kitchen","clamp5":"Hall"}""");
        rig.Run(10);
        Assert.Contains("0 of the 3 load steps", rig.Firmware.Obey(MeterCommand.MeasureLoop));

        rig.Run(300);
        Assert.Null(rig.Firmware.Obey(MeterCommand.MeasureLoop));
        rig.Run(2);

        Assert.Equal(("main", 0.5), (Assert.Single(rig.Readings).Circuit, Math.Round(rig.Readings[0].MicroOhm / 1e6, 1)));
        Assert.False(rig.TakeSamples()[^1].TryGetProperty("milliAmps", out _));
    }

    [Theory]
    [InlineData("ipem-36", null)]
    [InlineData("ipem-32", "clamp 4 needs the board with an ATM90E36A")]
    public void TheFourthClamp_IsReadOnlyByTheChipThatHasIt(string board, string? fault)
    {
        var rig = new MonitorRig(MonitorRig.Circuit(board), [new SteadyMains()], """{"clamp4":"residual"}""");
        rig.Board.Clamps[3] = MonitorRig.Steady(0.3);

        rig.Run(15);

        Assert.Equal(fault, rig.Status.Fault);
        bool has = rig.TakeSamples()[^1].TryGetProperty("residualMilliAmps", out JsonElement residual);
        Assert.Equal(fault is null, has && Math.Abs(residual.GetDouble() - 300) < 4);
    }

    [Fact]
    public void AReversedClamp_IsAFault_AndNoLoop()
    {
        var rig = new MonitorRig(BoardCircuit.CircuitSetup(), [new Kettle(0.5)]);
        rig.Board.Clamps[0] = (phases, _) => phases[0] with { Watts = -phases[0].Watts };
        rig.Run(300);

        rig.Firmware.Obey(MeterCommand.MeasureLoop);
        rig.Run(2);
        Assert.Equal(("a clamp is the wrong way round", Lamp.Red), (rig.Status.Fault, rig.Board.Lamp));
        Assert.Empty(rig.Readings);

        rig.Board.Clamps[0] = (phases, _) => phases[0];
        rig.Run(200);
        rig.Firmware.Obey(MeterCommand.MeasureLoop);
        rig.Run(2);
        Assert.Null(rig.Status.Fault);
    }

    [Fact]
    public void ADeadSecondChip_IsAFault_WhileTheFirstGoesOn()
    {
        var rig = new MonitorRig(BoardCircuit.CircuitSetup(), [new SteadyMains()], """{"clamp6":"residual"}""");
        rig.Run(15);

        rig.Board.Chip(1).Wire = _ => 0xFFFF;
        rig.Run(20);

        Assert.Equal((SelfTestState.Failed, "metering chip 2 does not answer"), (rig.Status.SelfTest, rig.Status.Fault));
        JsonElement last = rig.TakeSamples()[^1];
        Assert.Equal(230, last.GetProperty("milliVolts").GetInt32() / 1e3, 3.0);
        Assert.False(last.TryGetProperty("residualMilliAmps", out _));

        rig.Board.Chip(1).Wire = word => word;
        rig.Run(70);
        Assert.Equal(SelfTestState.Passed, rig.Status.SelfTest);
    }

    [Fact]
    public void AMissingTransformer_FailsTheSelfTest()
    {
        SteadyMains[] phases = [new(), new() { SourceVolts = 0 }, new()];
        var rig = new MonitorRig(BoardCircuit.Ipem(), phases, ThreePhases);

        rig.Run(8);

        Assert.StartsWith("no voltage on L2", rig.Status.Fault);
    }

    [Fact]
    public void AProcessorThatIsTooSlow_SaysSo_AndStillSendsSamples()
    {
        var rig = new MonitorRig(BoardCircuit.Ipem(), [new SteadyMains()]);
        rig.Run(10);
        rig.TakeSamples();

        for (int step = 0; step < 60; step++)
        {
            rig.Board.Sleep(1500);
            rig.Firmware.Step();
        }

        Assert.Equal("the processor is too slow to measure", rig.Status.Fault);
        Assert.InRange(rig.TakeSamples().Count, 8, 10);
    }

    [Fact]
    public void ALostNeutralOfSevenSeconds_BetweenTwoSamples_IsPublishedAtOnce()
    {
        SteadyMains[] phases = [new(), new(), new()];
        var rig = new MonitorRig(BoardCircuit.Ipem(), phases, ThreePhases);
        rig.Run(21);
        rig.TakeSamples();

        (phases[0].SourceVolts, phases[1].SourceVolts) = (290, 180);
        rig.Run(2);
        List<JsonElement> samples = rig.TakeSamples();
        Assert.Contains(samples, sample => Volts(sample) > 265);
        rig.Run(5);
        (phases[0].SourceVolts, phases[1].SourceVolts) = (230, 230);
        rig.Run(3);
        samples.AddRange(rig.TakeSamples());

        long[] high = [.. samples.Where(sample => Volts(sample) > 265).Select(sample => sample.GetProperty("timeMs").GetInt64())];
        Assert.InRange(high[^1] - high[0], 5000, 7500);
        Assert.Contains(samples, sample => Volts(sample) < 207 && sample.GetProperty("timeMs").GetInt64() == high[2]);
        Assert.Equal(230, Volts(samples[^3]), 3.0);

        static double Volts(JsonElement sample) => sample.GetProperty("milliVolts").GetInt32() / 1e3;
    }

    [Theory]
    [InlineData("ipem", """{"phases":2}""", "phases is 1 or 3")]
    [InlineData("circuitsetup", """{"phases":3}""", "this board measures one phase")]
    [InlineData("ipem", """{"clamp2":"main"}""", "clamps 1 and 2 are both main")]
    [InlineData("ipem", """{"phases":3,"clamp3":"residual","clamp4":"residual"}""", "clamps 3 and 4 are both residual")]
    [InlineData("ipem", """{"clamp4":"Kitchen"}""", "clamp 4 measures no power")]
    [InlineData("ipem", """{"clamp5":"Kitchen"}""", "this board has 4 clamps")]
    [InlineData("ipem", """{"clamp2":""}""", "clamp2 must be")]
    [InlineData("ipem", """{"hertz":55}""", "hertz is 50 or 60")]
    [InlineData("ipem", """{"probes":"a=L1"}""", "probes lists")]
    [InlineData("ipem", """{"probes":"00000000000a=L4"}""", "probes lists")]
    public void WiringThatCannotBe_IsRefused(string board, string changes, string reason)
    {
        var json = new JsonFields(Encoding.UTF8.GetBytes(changes));

        new MonitorSettings(BoardModel.Named(board)).With(json);

        Assert.StartsWith(reason, json.Error);
    }

    [Fact]
    public void Wiring_OutlastsARestart_ButNotAMoveToAnotherBoard()
    {
        var rig = new MonitorRig(BoardCircuit.CircuitSetup(), [new SteadyMains()], """{"clamp5":"Küche","clamp5Turns":3000}""");

        ClampSetting kept = new MonitorSettingsStore(rig.Flash, BoardModel.CircuitSetup()).Current.Clamps[4];

        Assert.Equal(("Küche", 3000), (kept.Use, kept.Turns));
        Assert.Equal("circuitsetup", MonitorSettingsStore.ConfiguredBoard(rig.Flash));
        Assert.Contains("another board", new MonitorSettingsStore(rig.Flash, BoardModel.Ipem()).Fault);
    }

    /// <summary>2 A, and 8 A more for every other 47 s.</summary>
    private sealed class Kettle(double ohm) : IMains
    {
        public MainsState At(double time, double testLoadSiemens)
        {
            double amps = 2 + ((long)(time / 47) % 2 * 8);
            double volts = 232 - (ohm * amps) + (0.3 * Math.Sin(time / 200));
            return new MainsState(volts, amps, volts * amps);
        }

        public double CelsiusAt(double time) => 20;
    }
}
