using FireRisk.Files.Sites;
using FireRisk.Risk.Sections;
using FireRisk.Risk.Watching;
using FireRisk.Simulator.Blocks;

namespace FireRisk.Risk.Tests.Watching;

public sealed class DescriptionTests
{
    [Fact]
    public void LostFlatMeter_MergesTwoSections_AndTheJointIsStillFound()
    {
        var block = new WatchedBlock(new BlockPlan(11) { Flats = 3, Plugs = 1 });
        block.Wiring["flat-1"].Lost = (block.Block.TimeOf(12), double.MaxValue);
        block.Grow(block.Wiring["plug-1"].Run, Conductor.L1, 11, 0.08, 4);

        WatchFinding finding = block.Until(17).OnlyFinding;

        Assert.Equal("between Intake and Flat 1 / kitchen", finding.Joint!.Where);
        Assert.Equal(SectionState.Healthy, block.SectionTo("flat-2").State);
        Assert.Contains("now begin at Intake", Assert.Single(block.Watch.Messages).Text);
    }

    [Fact]
    public void LostIntake_LeavesTheFlatsToBeComparedWithEachOther()
    {
        var block = new WatchedBlock(new BlockPlan(12) { Plugs = 0 });
        block.Wiring["intake"].Lost = (block.Block.TimeOf(2), double.MaxValue);
        block.Grow(block.Wiring["flat-5"].Run, Conductor.L2, 11, 0.02, 6);

        Assert.Equal("flat-5", block.Until(19).OnlyFinding.Point);
        Assert.Equal("flat-1", block.SectionTo("flat-4").ComparedWith);
    }

    [Fact]
    public void KnownJoint_StaysOneWhileItsMeterIsLostAndWhenItReturns()
    {
        var block = new WatchedBlock(new BlockPlan(13) { Flats = 3, Plugs = 1 });
        block.Grow(block.Wiring["flat-1"].Run, Conductor.L1, 8, 0.1, 10);
        block.Wiring["flat-1"].Lost = (block.Block.TimeOf(12), block.Block.TimeOf(26));

        Assert.Equal("between Intake and Flat 1", block.Until(25).OnlyFinding.Joint!.Where);
        Assert.Equal(0.2, block.Until(28).OnlyFinding.Joint!.ExcessOhm, 0.03);
    }

    [Fact]
    public void WrongAndMissingPhases_AreFoundAndSaid()
    {
        WatchedBlock block = new WatchedBlock(
            new BlockPlan(14),
            site => site.Replace("flat-2, phase: L2", "flat-2, phase: L3").Replace("flat-4, phase: L1", "flat-4")).Until(10);

        Assert.Empty(block.Alerts);
        Assert.Collection(
            block.Watch.Messages.Select(message => message.Text),
            text => Assert.StartsWith("Flat 2 is described as on phase L3, but its voltage follows L2.", text),
            text => Assert.StartsWith("Flat 4 is on L1", text));
        Assert.Equal(block.Wiring["flat-2"].SectionOhm, block.SectionTo("flat-2").Highest!.Ohm, 0.003);
    }

    [Fact]
    public void PlugsInEachOthersFlats_GetMessagesAndNoAlert()
    {
        var block = new WatchedBlock(
            new BlockPlan(15), site => site.Replace("plug-1", "swap").Replace("plug-2", "plug-1").Replace("swap", "plug-2"));
        block.Grow(block.Wiring.Service, Conductor.L1, 9, 0.02, 5);

        block.Until(16);

        Assert.Empty(block.Alerts);
        Assert.Equal([MessageKind.WrongTree, MessageKind.WrongTree], block.Watch.Messages.Select(message => message.Kind));
        Assert.Contains("They show at Flat 2.", block.Watch.Messages[0].Text);
        Assert.Equal(SectionState.Misdescribed, block.SectionTo("plug-1").State);
    }

    [Fact]
    public void FlatDescribedAsFedFromItsNeighbour_GetsAMessageAndNoAlert()
    {
        WatchedBlock block = new WatchedBlock(new BlockPlan(16), site => site.Replace(
            "flat-4, phase: L1, rated_amps: 40, rcd: true, fed_by: Intake, via: riser",
            "flat-4, rated_amps: 40, fed_by: Flat 1"));

        Assert.Empty(block.Until(10).Alerts);
        Assert.StartsWith("Flat 4 is described as fed from Flat 1, but", Assert.Single(block.Watch.Messages).Text);
    }

    [Fact]
    public void FlatDescribedBesideTheBoardThatFeedsIt_GetsAMessage()
    {
        WatchedBlock block = new WatchedBlock(new BlockPlan(17) { Flats = 3, Plugs = 0, HasLandingMeter = true }, site =>
            site.Replace("L3, rated_amps: 40, rcd: true, fed_by: Landing", "L3, rated_amps: 40, fed_by: Intake"));

        Assert.Empty(block.Until(10).Alerts);
        Assert.StartsWith("The loads of Flat 3 show at Landing", Assert.Single(block.Watch.Messages).Text);
    }

    [Theory]
    [InlineData("intake", "Intake")]
    [InlineData("flat-6", "Flat 6")]
    public void NextMeter_GoesWhereMostWiringIsUnseen(string missing, string best)
    {
        string site = new BlockOfFlats(new BlockPlan(1)).Wiring.SiteYaml;

        NextMeter next = NextMeter.Ranked(
            SiteFile.Parse(site, "block").Buildings[0], place => place.Meter is not null && place.Meter != missing)[0];

        Assert.StartsWith(best, next.Place.Name);
    }
}
