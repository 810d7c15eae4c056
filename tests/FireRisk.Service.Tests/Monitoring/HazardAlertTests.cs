using FireRisk.Protocol;
using FireRisk.Risk.Contacts;
using FireRisk.Service.Alerts;
using FireRisk.Service.Editing;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Portfolio;
using FireRisk.Testing.Servers;

namespace FireRisk.Service.Tests.Monitoring;

[Collection(nameof(OnePostgreSql))]
public class HazardAlertTests(PostgreSql postgres)
{
    [SkippableTheory, BothSetUps]
    public async Task LooseJoint_OnOneBranch_IsOneAlertThere_WithItsHeatAndADate(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        site.Get<SiteImport>().Run(Block.Yaml(flats: 3));

        Live(site, Sample.History(site.Now, 90, seed: 1), Sample.LooseJoint(site.Now, seed: 2), Sample.History(
            site.Now, 90, seed: 3));

        Alert alert = Assert.Single(site.OpenAlerts());
        Assert.Equal((AlertKind.ContactGrowth, "flat-2", false), (alert.Kind, alert.Meter, alert.BuildingWide));
        Assert.Contains("from the intake to Flat 2", alert.Action);
        IReadOnlyList<BoardSummary> boards = site.Get<PortfolioQueries>().Boards(new BoardFilter { Search = "block flat" }).Items;
        Assert.Equal("flat-2", boards[0].Meter);
        Assert.Equal([Condition.Healthy, Condition.Healthy], boards.Skip(1).Select(board => board.Condition));
        Assert.Equal(boards[0], Assert.Single(site.Get<PortfolioQueries>().Buildings([site.Host.Building("Block")]).Items).Worst);

        // 50 mΩ at 16 A is 12.8 W, and at 1 mΩ a day the 78 mΩ of the 20 W limit are 28 days away.
        Assert.Equal(12.8, boards[0].Watts!.Value, 1.0);
        Assert.InRange(site.Get<CircuitQueries>().ContactOutlook(site.Circuit("flat-2"))!.RemainingDays!.Value.P50, 20, 36);
        Assert.InRange(boards[0].InspectBy!.Value, site.Now.AddDays(-30), site.Now.AddDays(28));
    }

    [SkippableTheory, BothSetUps]
    public async Task LooseJoint_InTheSupply_IsOneAlert_AndOneRepairAnswersIt(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        site.Get<SiteImport>().Run(Block.Yaml(flats: 3));

        Live(site, [.. Enumerable.Range(1, 3).Select(seed => Sample.LooseJoint(site.Now, seed))]);

        Alert alert = Assert.Single(site.OpenAlerts());
        Assert.True(alert.BuildingWide);
        Assert.Contains("main fuse", alert.Action);
        Assert.Equal(1, site.Count("alerts"));

        Repair(site, alert.Meter!);
        site.Host.Clock.Advance(TimeSpan.FromDays(40));
        Live(site, [.. Enumerable.Range(4, 3).Select(seed => Sample.History(site.Now, 40, seed: seed))]);

        Assert.Empty(site.OpenAlerts());
        Assert.Equal(3, site.Get<PortfolioQueries>().Counts()[Condition.Healthy]);
        Assert.Equal(RepairOutcome.Worked, site.Circuit("flat-3").Contact!.Repair);
    }

    [Fact]
    public async Task Repair_ThatLeavesTheExcess_AlertsAgain()
    {
        await using Installation site = await Installation.StartAsync(SetUp.Embedded, postgres);
        Live(site, Sample.LooseJoint(site.Now));

        Repair(site, "flat-1");
        Assert.Empty(site.OpenAlerts());
        Assert.Equal(Condition.Learning, site.Board("flat-1").Condition);
        site.Host.Clock.Advance(TimeSpan.FromDays(40));
        Live(site, Sample.History(site.Now, 40, _ => 0.05));

        Assert.Equal(RepairOutcome.DidNotWork, site.Circuit("flat-1").Contact!.Repair);
        Assert.Equal(AlertKind.ContactGrowth, Assert.Single(site.OpenAlerts()).Kind);
    }

    [SkippableTheory, BothSetUps]
    public async Task Board_WhileLearning_SaysWhatItsCircuitSays(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        var morning = new DateTimeOffset(site.Now.UtcDateTime.Date.AddHours(-16));
        HashSet<string> headlines = [];

        for (int hour = 0; hour < 3; hour++)
        {
            site.Host.Import("flat-1", Sample.Loop(morning.AddHours(hour), 0.45));
            Assert.Equal(site.Circuit("flat-1").Headline, site.Board("flat-1").Headline);
            headlines.Add(site.Board("flat-1").Headline);
        }

        Assert.Equal(3, headlines.Count);
    }

    [Fact]
    public async Task HeatingAlert_StaysOpenWhenTheJointReadsWellAgain()
    {
        await using Installation site = await Installation.StartAsync(SetUp.Embedded, postgres);
        Live(site, Sample.LooseJoint(site.Now));
        Alert raised = Assert.Single(site.OpenAlerts());

        site.Host.Clock.Advance(TimeSpan.FromDays(60));
        Live(site, Sample.History(site.Now, 60));

        Assert.Equal((raised.Id, raised.Severity), site.OpenAlerts().Select(alert => (alert.Id, alert.Severity)).Single());
    }

    [SkippableTheory, BothSetUps]
    public async Task Limits_WhenChanged_ApplyToTheWholeHistory(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        site.Host.Import("flat-1", [.. Sample.LooseJoint(site.Now), Sample.Insulation(site.Now, 3)]);
        Assert.NotEqual(Severity.Critical, Assert.Single(site.OpenAlerts()).Severity);

        site.Get<SiteImport>().Run(Block.Yaml(flats: 1, "rated_amps: 32, insulation_limit_megaohm: 5"));

        Assert.Equal([Severity.Critical, Severity.Critical], site.OpenAlerts().Select(alert => alert.Severity));
        Assert.Equal(0.05 * 32 * 32, site.Circuit("flat-1").Contact!.Watts, 4.0);
    }

    [SkippableTheory, BothSetUps]
    public async Task Insulation_ThatAgesAndThenFails_IsOneAlertThatWorsens(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        double[] megaohms = [400, 210, 98, 52, 24, 13, 6];

        site.Host.Import("flat-1", megaohms.Select((megaohm, i) => Sample.Insulation(site.Now.AddDays(30 * (i - 7)), megaohm)));
        Alert ageing = Assert.Single(site.OpenAlerts());
        site.Host.Import("flat-1", Sample.Insulation(site.Now, 0.3));

        Assert.Equal((AlertKind.Insulation, Severity.Advisory), (ageing.Kind, ageing.Severity));
        Assert.Equal((ageing.Id, Severity.Critical), site.OpenAlerts().Select(alert => (alert.Id, alert.Severity)).Single());
        Assert.Equal(
            [AlertEvent.Raised, AlertEvent.Worsened], site.Get<AlertQueries>().Events(ageing.Id).Select(line => line.Type));
    }

    [Theory]
    [InlineData(1, 20, null)]
    [InlineData(2, 20, "Advisory")]
    [InlineData(7, 20, "Warning")]
    [InlineData(7, 24, "Critical")]
    public async Task Overload_IsJudgedByItsLengthAndByWhetherTheBreakerShouldHaveTripped(
        int periods, double amps, string? severity)
    {
        await using Installation site = await Installation.StartAsync(SetUp.Embedded, postgres);
        var morning = new DateTimeOffset(site.Now.UtcDateTime.Date.AddHours(-16));

        site.Host.Import("flat-1", Enumerable.Range(0, periods).Select(step => Sample.Load(morning.AddMinutes(10 * step), amps)));

        Assert.Equal(severity, site.OpenAlerts().SingleOrDefault()?.Severity.ToString());
    }

    /// <summary>Gives flat-1, flat-2 and so on their histories side by side, three days at a time.</summary>
    private static void Live(Installation site, params List<Reading>[] histories)
    {
        var all = histories.SelectMany((history, i) => history.Select(reading => (Meter: $"flat-{i + 1}", Reading: reading)));
        foreach ((string, Reading)[] days in all.OrderBy(item => item.Reading.TimeMs).Chunk(36 * histories.Length))
        {
            site.Get<ReadingImport>().Add(days);
            site.Host.CatchUp();
        }
    }

    private static void Repair(Installation site, string meter)
    {
        site.Host.Clock.Advance(TimeSpan.FromMinutes(1));
        site.Host.Running.Visit(meter, site.Now, VisitKind.Repair);
    }
}
