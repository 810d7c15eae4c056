using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Meters;
using FireRisk.Simulator.Physics;
using FireRisk.Simulator.Storage;

namespace FireRisk.Meter.Tests.Safety;

public class LocalWarningTests
{
    private readonly SteadyMains _mains = new() { LoopOhm = 0.5 };
    private readonly Rig _rig;

    public LocalWarningTests()
    {
        _rig = new Rig(_mains);
        Bursts(9, 0.5);
    }

    private bool Lamp => _rig.Board.IsHigh(Output.WarningLamp);

    private bool Beeps => _rig.Board.RunUntil(_rig.Meter.Step, () => _rig.Board.IsHigh(Output.Buzzer), TimeSpan.FromSeconds(9));

    [Theory]
    [InlineData(0.575, 12, false)]
    [InlineData(0.582, 2, false)]
    [InlineData(0.582, 3, true)]
    public void Rise_WarnsAtTwentyWattsSeenThreeTimes(double ohm, int readings, bool warns)
    {
        Bursts(readings, ohm);

        Assert.Equal((warns, warns), (Lamp, Beeps));
    }

    [Fact]
    public void SlowRise_IsNotLearnedAway()
    {
        for (int i = 1; i <= 45; i++)
        {
            Bursts(1, 0.5 + (0.002 * i));
        }

        Assert.True(Lamp);
    }

    [Fact]
    public void SummerAndRecalibration_AreNoRise()
    {
        var mains = new SteadyMains { LoopOhm = 1, Celsius = 5 };
        var rig = new Rig(mains);
        rig.Doze(10 * 3600);
        var curves = new Curve[Calibration.ChannelCount];
        curves[(int)Channel.Loop] = new Curve([1], [1.2]);
        rig.Meter.Calibration = new Calibration(2, 0, 0, curves);

        for (; mains.Celsius <= 32; mains.Celsius++)
        {
            mains.LoopOhm = 1 + (0.00393 * (mains.Celsius - 5));
            rig.Skip(86_400);
            rig.Run(60);
        }

        Assert.Equal(1, rig.Meter.Warning.BaselineOhm, 0.001);
        Assert.False(rig.Meter.Warning.IsOn);
    }

    [Fact]
    public void WarmProbe_DoesNotExcuseARise()
    {
        _mains.Celsius = 50;

        Bursts(3, 0.582);

        Assert.Equal((true, null), (Lamp, _rig.Meter.Danger));
    }

    [Theory]
    [InlineData(20, 50, false)]
    [InlineData(0, 45, false)]
    [InlineData(20, 60, true)]
    [InlineData(50, 66, false)]
    [InlineData(50, 72, true)]
    [InlineData(20, 160, true)]
    public void Heat_SoundsTheAlarmWithNoRiseAndNoBaseline(double before, double celsius, bool warns)
    {
        var mains = new SteadyMains { Celsius = before };
        var rig = new Rig(mains);
        rig.Run(60);

        mains.Celsius = celsius;

        Assert.Equal(warns, rig.Board.RunUntil(rig.Meter.Step, () => rig.Board.IsHigh(Output.Buzzer), TimeSpan.FromSeconds(40)));
    }

    [Fact]
    public void Heat_IsToldInWords_AcrossAReset_UntilAPersonClearsItOnceCool()
    {
        var flash = new MemoryFlash();
        using var network = new MqttNetwork();
        MainLoop meter = new(_rig.Board, flash, network, new UnpluggedLine(), 1);
        MeterStatus After(double seconds)
        {
            _rig.Board.RunUntil(meter.Step, () => false, TimeSpan.FromSeconds(seconds));
            var status = new MeterStatus();
            meter.Describe(status);
            return status;
        }

        MeterStatus AfterStop()
        {
            _rig.Board.StopIsPressed = true;
            After(1);
            _rig.Board.StopIsPressed = false;
            return After(1);
        }

        _mains.Celsius = 80;
        After(40);
        Assert.True(AfterStop().Alarm);

        _mains.Celsius = 20;
        _rig.Board.Reset();
        meter = new(_rig.Board, flash, network, new UnpluggedLine(), 2);
        Assert.Contains("overheated", After(200).Fault);
        Assert.Equivalent(new { Alarm = false, Fault = (string?)null }, AfterStop());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void LostNeutral_SoundsTheAlarmAndIsNamed_AndTheTestLoadStaysOff(int secondsAfterStart)
    {
        var mains = new SteadyMains();
        var rig = new Rig(mains);
        rig.Run(secondsAfterStart);
        rig.Board.Metering.Conducted += _ => Assert.Fail("The test load was switched on.");

        mains.SourceVolts = 380;
        rig.Meter.RequestLoop();
        Assert.True(rig.Board.RunUntil(rig.Meter.Step, () => rig.Board.IsHigh(Output.Buzzer), TimeSpan.FromSeconds(7)));
        rig.Doze(7200);
        rig.Run(30);

        Assert.Contains("over 280 V", rig.Meter.Danger);
        Assert.Null(rig.Meter.SelfTest.Describe());
        Assert.InRange(new JsonFields(rig.Meter.Samples.TakeMessage(rig.Board.UptimeMs)).Number("milliVolts"), 280_000, 380_001);
    }

    [Fact]
    public void Warning_IsClearedOnlyByAPerson()
    {
        Bursts(3, 0.7);
        PressStop(1);
        Assert.Equal((true, false), (Lamp, Beeps));

        Bursts(10, 0.5);
        Assert.True(Lamp);
        PressStop(1);
        Assert.False(Lamp);
    }

    [Fact]
    public void Stop_HeldForFiveSeconds_AcceptsTheNewResistance()
    {
        Bursts(3, 0.7);

        PressStop(6);
        Bursts(12, 0.7);

        Assert.False(Lamp);
        Assert.Equal(0.7, _rig.Meter.Warning.BaselineOhm, 0.001);
    }

    [Fact]
    public void BaselineAndWarning_SurviveAReset_WithNoNetwork()
    {
        var flash = new MemoryFlash();
        using var network = new MqttNetwork();
        void Boot(int bursts)
        {
            _rig.Board.Reset();
            var meter = new MainLoop(_rig.Board, flash, network, new UnpluggedLine(), bursts);
            for (int i = 0; i < bursts; i++)
            {
                _rig.Board.MeasureLoop(meter.Instrument, meter.Step);
            }
        }

        Boot(9);
        _mains.LoopOhm = 0.6;
        Boot(3);
        Assert.True(Lamp);

        _mains.LoopOhm = 0.5;
        Boot(1);
        Assert.True(Lamp);
    }

    private void Bursts(int count, double ohm)
    {
        _mains.LoopOhm = ohm;
        for (int i = 0; i < count; i++)
        {
            _rig.Burst();
        }
    }

    private void PressStop(double seconds)
    {
        _rig.Board.StopIsPressed = true;
        _rig.Run(seconds);
        _rig.Board.StopIsPressed = false;
        _rig.Run(1);
    }
}
