using FireRisk.Risk.Contacts;
using FireRisk.Risk.Sections;
using FireRisk.Risk.Watching;
using FireRisk.Simulator.Blocks;
using FireRisk.Simulator.Physics;

namespace FireRisk.Risk.Tests.Watching;

public sealed class JointTests
{
    [Fact]
    public void HealthyBlock_RaisesNothingThroughHeatSunDipsAndCuts_AndReadsItsCables()
    {
        var plan = new BlockPlan(1) { Start = new(2025, 6, 10, 0, 0, 0, TimeSpan.Zero), HasSolar = true, HasSensors = true };
        WatchedBlock block = new WatchedBlock(plan).Until(30);

        Assert.Empty(block.Alerts);
        Assert.Empty(block.Watch.Messages);
        Assert.All(block.Wiring.Meters.Skip(1), meter =>
        {
            Section section = block.SectionTo(meter.Id);
            Assert.Equal((meter.Upstream!.Id, SectionState.Healthy), (section.Upstream, section.State));

            // A heat wave has just ended: 3 % of copper, and up to 1.5 % in the clamp.
            Assert.Equal(meter.SectionOhm, section.Highest!.Ohm, 0.002 + (0.045 * meter.SectionOhm));
        });
        Assert.Equal(SectionState.CannotResolve, block.SectionTo("intake").State);
    }

    [Fact]
    public void FlatsFeed_AlertsBeforeItsLimit_AndGrowsToCritical()
    {
        var block = new WatchedBlock(new BlockPlan(2));
        block.Grow(block.Wiring["flat-2"].Run, Conductor.L2, fromDay: 10, ohm: 0.0125, days: 14);

        WatchFinding finding = block.Until(27).OnlyFinding;

        Assert.InRange(block.Alerts[0].Day, 12, 23);
        Assert.Equal(24, block.Alerts[0].Day + block.Alerts[0].Finding.Joint!.DaysToLimit!.Value, 4.0);
        Assert.Equal(("between Intake and Flat 2", ContactSeverity.Critical), (finding.Joint!.Where, finding.Severity));
        Assert.Equal(["flat-2", "plug-2"], finding.Points);
        Assert.Equal(0.0152, finding.Joint.ExcessOhm, 0.003);
        Assert.Equal(SectionState.Healthy, block.SectionTo("flat-5").State);
    }

    [Theory]
    [InlineData(4, 0, 6, false, "neutral, between Intake and Flat 1", 6)]
    [InlineData(3, 0, 6, false, "L3, between Intake and Flat 3", 2)]
    [InlineData(4, 1, 9, false, "neutral, between Intake and Flat 4", 6)]
    [InlineData(2, 0, 6, true, "L2, between Intake and Landing", 1)]
    [InlineData(4, 0, 3, true, "neutral, between Intake and Landing", 1)]
    [InlineData(1, 0, 15, false, "L1, between Intake and Flat 1", 5)]
    public void Riser_IsOneFindingThatNamesTheConductor(
        int conductor, int floor, int flats, bool landing, string where, int beyond)
    {
        var block = new WatchedBlock(new BlockPlan(3) { Flats = flats, Plugs = 0, HasLandingMeter = landing });
        block.Grow(block.Wiring.Riser[floor], (Conductor)conductor, fromDay: 8, ohm: 0.010, days: 8);

        JointStatus joint = block.Until(17).OnlyFinding.Joint!;

        Assert.Equal((where, beyond, 63), (joint.Where, joint.Beyond.Count, joint.RatedAmps));
        Assert.Equal(0.011, joint.ExcessOhm, 0.003);
    }

    [Fact]
    public void TwoFlatsOnOnePhase_AreTwoJointsAndNotTheRiser()
    {
        var block = new WatchedBlock(new BlockPlan(4) { Plugs = 0 });
        block.Grow(block.Wiring["flat-1"].Run, Conductor.L1, 8, 0.02, 8);
        block.Grow(block.Wiring["flat-4"].Run, Conductor.L1, 8, 0.02, 8);

        block.Until(17);

        Assert.Equal(
            ["between Intake and Flat 1", "between Intake and Flat 4"],
            block.Alerts.Select(alert => alert.Finding.Joint!.Where).Distinct().Order());
    }

    [Fact]
    public void LargeJumpInTheNeutral_IsOneFindingWithinADay()
    {
        var block = new WatchedBlock(new BlockPlan(5));
        block.Wiring.Riser[0].Joints.Add((Conductor.N, Joint.Sudden(block.Block.TimeOf(9.4), 0.2)));

        WatchFinding finding = block.Until(14).OnlyFinding;

        Assert.InRange(block.Alerts[0].Day, 9.4, 10.1);
        Assert.Equal((Conductor.N, GrowthPattern.Sudden), (finding.Conductor, finding.Joint!.Pattern));
        Assert.Equal(0.2, finding.Joint.ExcessOhm, 0.02);
    }

    [Theory]
    [InlineData(4, "neutral, between the supply and Intake")]
    [InlineData(2, "L2, between the supply and Intake")]
    public void OneThreePhaseMeter_TellsLineFromNeutral(int conductor, string where)
    {
        var block = new WatchedBlock(new BlockPlan(6) { Plugs = 0, UnmeteredFlats = 6 });
        block.Grow(block.Wiring.Service, (Conductor)conductor, 10, 0.15, 8);

        Assert.Equal(where, block.Until(19).OnlyFinding.Joint!.Where);
    }

    [Fact]
    public void ShortJumpsThatFallBack_AreAnIntermittentJoint()
    {
        var block = new WatchedBlock(new BlockPlan(7) { Flats = 3, Plugs = 0 });
        Run feed = block.Wiring["flat-1"].Run;
        for (int day = 8; day < 20; day += 2)
        {
            double time = block.Block.TimeOf(day + 0.5);
            feed.Joints.Add((Conductor.L1, Joint.Sudden(time, 0.3)));
            feed.Joints[^1].Joint.Repair(time + 240);
            block.Until(day + 0.499);
            feed.Draw(0, 9, 0);
            block.Until(day + 0.504);
            feed.Draw(0, -9, 0);
        }

        WatchFinding finding = block.Until(20).OnlyFinding;

        Assert.Equal(("flat-1", GrowthPattern.Intermittent), (finding.Point, finding.Joint!.Pattern));
        Assert.Equal(0.3, finding.Joint.ExcessOhm, 0.06);
    }

    [Theory]
    [InlineData(true, RepairOutcome.Worked, 0)]
    [InlineData(false, RepairOutcome.DidNotWork, 1)]
    public void Repair_IsCheckedAgainstTheHealthyLevel(bool isMended, RepairOutcome outcome, int findings)
    {
        var block = new WatchedBlock(new BlockPlan(8) { Flats = 3, Plugs = 0 });
        Joint joint = block.Grow(block.Wiring["flat-3"].Run, Conductor.L3, 8, 0.02, 6);
        string key = block.Until(14.5).OnlyFinding.Key;
        if (isMended)
        {
            joint.Repair(block.Block.TimeOf(14.5));
        }

        block.RecordRepair("flat-3", 14.5);
        Assert.Empty(block.Watch.Findings);
        Assert.Equal(SectionState.Learning, block.SectionTo("flat-3").State);
        block.Until(20);

        Assert.Equal(outcome, block.SectionTo("flat-3").Repair);
        Assert.Equal(Enumerable.Repeat(key, findings), block.Watch.Findings.Select(finding => finding.Key));
    }

    [Fact]
    public void NewCableOfAnotherResistance_IsNoJoint()
    {
        WatchedBlock block = new WatchedBlock(new BlockPlan(8) { Flats = 3, Plugs = 0 }).Until(8.5);
        block.Wiring["flat-3"].Run.Joints.Add((Conductor.L3, Joint.Sudden(block.Block.TimeOf(8.5), 0.05)));

        block.Watch.NoteRewiring("flat-3", block.Block.Plan.Start.AddDays(8.5));

        Assert.Empty(block.Until(18).Alerts);
        Assert.Equal(SectionState.Healthy, block.SectionTo("flat-3").State);
    }

    [Fact]
    public void WithdrawnRepair_BringsTheFindingBack()
    {
        var block = new WatchedBlock(new BlockPlan(8) { Flats = 3, Plugs = 0 });
        block.Grow(block.Wiring["flat-3"].Run, Conductor.L3, 8, 0.02, 6);
        WatchFinding before = block.Until(14.5).OnlyFinding;

        block.RecordRepair("flat-3", 14.5);
        block.RecordRepair("flat-3", null);

        Assert.Equal(before.Summary, Assert.Single(block.Watch.Findings).Summary);
    }
}
