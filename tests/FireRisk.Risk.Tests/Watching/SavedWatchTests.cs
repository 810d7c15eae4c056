using System.Text.Json;
using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;
using FireRisk.Simulator.Blocks;
using FireRisk.Simulator.Physics;

namespace FireRisk.Risk.Tests.Watching;

public sealed class SavedWatchTests
{
    [Fact]
    public void RestartsAtAnyMoment_ChangeNothing()
    {
        (WatchedBlock steady, WatchedBlock restarted) = (Troubled(), Troubled());
        var random = new Random(1);

        steady.Until(14);
        for (double day = 0.0002; day < 14; day += 0.4 * random.NextDouble())
        {
            restarted.Until(day).Restart();
        }

        restarted.Until(14);
        Assert.Equal(4, steady.Watch.Findings.DistinctBy(finding => finding.Kind).Count());
        Assert.Equal(Told(steady), Told(restarted));
    }

    [Fact]
    public void State_StopsGrowingButForTheYearOfCharts()
    {
        var block = new WatchedBlock(new BlockPlan(22) { Flats = 2, Plugs = 0 });
        int size = block.Until(35).Watch.Save().Length;

        Assert.InRange(block.Until(60).Watch.Save().Length, size - 1000, size + (5 * 25 * 20) + 1000);
    }

    [Fact]
    public void Restore_TakesAnotherTree_AndRefusesDamageAndNewerVersions()
    {
        byte[] saved = Troubled().Until(1).Watch.Save();
        MeasuredPoint[] points = [new("intake", "Renamed", 100), new("new", "New", 16) { UpstreamId = "intake" }];
        BuildingWatch Restore(byte[] bytes) => BuildingWatch.Restore(bytes, points, new SiteSettings());

        Assert.Equal(3, Restore(saved)["intake"].Channels.Length);
        Assert.Contains("newer", Assert.Throws<InvalidDataException>(() => Restore([99, .. saved[1..]])).Message);
        Assert.Throws<InvalidDataException>(() => Restore(saved[..^50]));
        for (int index = 1; index < saved.Length; index += 499)
        {
            byte[] damaged = [.. saved];
            damaged[index] ^= 0x40;
            Assert.Throws<InvalidDataException>(() => Restore(damaged));
        }
    }

    private static string Told(WatchedBlock block) => JsonSerializer.Serialize<object[]>(
        [block.Alerts.Select(alert => $"{alert.Day} {alert.Finding.Summary}"), block.Watch.Findings, block.Watch.Sections,
            block.Watch.Messages]);

    private static WatchedBlock Troubled()
    {
        var block =
            new WatchedBlock(new BlockPlan(21) { HasSensors = true }, site => site.Replace("flat-2, phase: L2", "flat-2"));
        block.Grow(block.Wiring.Riser[0], Conductor.L1, 7, 0.02, 5);
        block.Wiring["flat-2"].Lost = (block.Block.TimeOf(8), block.Block.TimeOf(10));
        block.Wiring["flat-1"].HotTerminal = Joint.Sudden(block.Block.TimeOf(5), 0.04);
        block.Wiring["flat-1"].Damp = time => time > block.Block.TimeOf(9) ? 8 : 0;
        block.Block.LostNeutral = (block.Block.TimeOf(11.78), block.Block.TimeOf(11.8));
        return block;
    }
}
