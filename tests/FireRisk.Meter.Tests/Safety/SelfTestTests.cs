using FireRisk.Meter.Insulation;
using FireRisk.Meter.Safety;
using FireRisk.Protocol;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Physics;

namespace FireRisk.Meter.Tests.Safety;

public class SelfTestTests
{
    [Theory]
    [InlineData(nameof(Defects.ThermalFuseOpen), Faults.TestLoad, "test load reads wrong")]
    [InlineData(nameof(Defects.TestLoadStuckOn), Faults.TestLoad, "test load reads wrong")]
    [InlineData("TestLoadStuckOn, DisconnectWelded", Faults.Disconnect, "test load's relay does not disconnect it")]
    [InlineData(nameof(Defects.ChipSilent), Faults.MeteringChip, "metering chip does not answer")]
    public void LoopChannel_ThatBreaks_IsAFaultAndGivesNoReadingUntilMended(string defect, Faults fault, string words)
    {
        var rig = new Rig();
        rig.Burst();
        Assert.Equal(SelfTestState.Passed, rig.Meter.SelfTest.State);

        rig.Board.Defects = Enum.Parse<Defects>(defect);
        rig.Doze(4000);

        Assert.Equal((SelfTestState.Failed, fault), (rig.Meter.SelfTest.State, rig.Meter.SelfTest.Faults));
        Assert.Equal(words, rig.Meter.SelfTest.Describe());
        Assert.Single(rig.Active);

        rig.Board.Defects = Defects.None;
        rig.Doze(3700);
        Assert.InRange(rig.Active.Count, 2, 3);
        Assert.Null(rig.Meter.SelfTest.Describe());
    }

    [Fact]
    public void WeldedRelay_IsFoundByTheDailySelfTest_AndEndsTheBursts()
    {
        var rig = new Rig();
        rig.Burst();

        rig.Board.Defects = Defects.DisconnectWelded;
        rig.Doze(25 * 3600);
        int readings = rig.Active.Count;
        rig.Doze(3 * 3600);

        Assert.Equal((Faults.Disconnect, readings), (rig.Meter.SelfTest.Faults, rig.Active.Count));
    }

    [Fact]
    public void ShortedTriac_ConductsOnlyWhileTheSelfTestClosesTheRelay()
    {
        var rig = new Rig { Board = { Defects = Defects.TestLoadStuckOn } };
        List<Spell> conducted = [];
        rig.Board.Metering.Conducted += conducted.Add;

        rig.Run(1500);

        Assert.Equal((Faults.TestLoad, 3), (rig.Meter.SelfTest.Faults, conducted.Count));
        Assert.All(conducted, spell => Assert.InRange(spell.LengthUs, 1, 100_000));
    }

    [Fact]
    public void NoTester_IsNoFault_AndNeverShowsSafeOrGivesHighVoltage()
    {
        var rig = new Rig { Board = { HasTester = false } };

        rig.Burst();

        Assert.Equal(SelfTestState.Passed, rig.Meter.SelfTest.State);
        Assert.Equal(TestOutcome.CircuitLive, rig.Test(InsulationModel.Open));
        Assert.False(rig.Meter.Insulation.IsSafe);
    }

    [Fact]
    public void NoMains_IsNeitherAPassNorAFault()
    {
        var rig = new Rig(new SteadyMains { SourceVolts = 0 });

        rig.Run(4000);

        Assert.Equal(SelfTestState.NotRun, rig.Meter.SelfTest.State);
        Assert.Empty(rig.Readings);
    }

    [Fact]
    public void SenseFuse_ThatBlows_DoesNotLeaveAnOldPassStanding()
    {
        var mains = new SteadyMains();
        var rig = new Rig(mains);
        rig.Burst();
        double volts = mains.SourceVolts;

        mains.SourceVolts = 0;
        rig.Skip(600);
        rig.Run(10);
        Assert.Equal(SelfTestState.Passed, rig.Meter.SelfTest.State);
        rig.Skip(3600);
        rig.Run(10);
        Assert.Equal("no steady mains to test against", rig.Meter.SelfTest.Describe());

        mains.SourceVolts = volts;
        rig.RunUntil(() => rig.Meter.SelfTest.State == SelfTestState.Passed);
    }

    [Fact]
    public void VoltageInput_ThatSeesNoDrop_IsAFaultAndNotAPerfectCircuit()
    {
        var rig = new Rig(new SteadyMains { LoopOhm = 0 });

        rig.Run(200);

        Assert.Equal(Faults.LoopSense, rig.Meter.SelfTest.Faults);
        Assert.Empty(rig.Readings);
    }

    [Fact]
    public void Probe_Unplugged_IsAFaultAndReadingsGoOnWithoutTemperature()
    {
        Rig rig = Rig.Calibrated(new SteadyMains { Celsius = 43 });
        rig.Burst();

        rig.Board.Defects = Defects.ProbeUnplugged;
        rig.Burst();

        Assert.InRange(rig.Active[0].MilliCelsius, 40_000, 46_000);
        Assert.Equal(Reading.Absent, rig.Active[1].MilliCelsius);
        Assert.Equal(Faults.Probe, rig.Meter.SelfTest.Faults);
    }

    [Theory]
    [InlineData(nameof(Defects.ShuntLeaks))]
    [InlineData(nameof(Defects.SourceDead))]
    public void Reference_ThatReadsWrong_EndsTheTestBeforeTheCircuitIsTouched(string defect)
    {
        Rig rig = Rig.Calibrated();
        rig.Board.Defects = Enum.Parse<Defects>(defect);

        Assert.Equal(TestOutcome.ReferenceFailed, rig.Test(InsulationModel.Resistor(0.9e6)));
        Assert.Equal((Faults.InsulationReference, 0), (rig.Meter.SelfTest.Faults, rig.Meter.Insulation.ElapsedMs));
        Assert.Empty(rig.Readings);

        rig.Board.Defects = Defects.None;
        Assert.Equal(TestOutcome.Completed, rig.Test(InsulationModel.Resistor(0.9e6)));
        Assert.Equal(Faults.None, rig.Meter.SelfTest.Faults);
    }

    [Fact]
    public void Source_ThatDiesInATest_DoesNotReadAsPerfectInsulation()
    {
        var rig = new Rig();
        rig.Energise(InsulationModel.Resistor(0.9e6));

        rig.Board.Defects = Defects.SourceDead;
        rig.Run(70);

        Assert.Equal(TestOutcome.MeterFault, rig.Meter.Insulation.Outcome);
        Assert.DoesNotContain(rig.Readings, reading => reading.Kind == ReadingKind.Insulation);
    }
}
