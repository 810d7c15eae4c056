using AngleSharp.Dom;
using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.Tests.Web;
using FireRisk.Testing.Servers;
using FireRisk.Web;

namespace FireRisk.Service.Tests.Editing;

[Collection(nameof(OnePostgreSql))]
public sealed class MeterTests(PostgreSql postgres) : OnBothDatabases(postgres)
{
    private const int PerDay = 12;

    [SkippableTheory]
    [BothSetUps]
    public async Task Meter_OnTheWrongBoard_TakesItsReadingsAlong_AndOneThatWasMovedDoesNot(SetUp setUp)
    {
        await StartWithAJointAsync(setUp);

        await DoAsync(Routes.MoveMeter("m1"), "Move the meter", ("To the board", "Flat 2, Mill"), ("It never was", "on"));
        Assert.Equal("Flat 2", Assert.Single(Dangers).Board);
        Assert.Equal((0, 90 * PerDay), (Readings("Mill", "Flat 1"), Readings("Mill", "Flat 2")));
        Assert.Equal(Condition.NoData, Board("Mill", "Flat 1").Condition);
        long alert = Dangers[0].Id;

        Host.Clock.Advance(TimeSpan.FromHours(1));
        await DoAsync(Routes.MoveMeter("m1"), "Move the meter", ("To the board", "Store, Depot"));
        Host.Clock.Advance(TimeSpan.FromDays(2));
        Send("m1", Sample.History(Host.Now, 1));
        Assert.Equal((alert, "Flat 2"), (Assert.Single(Dangers).Id, Dangers[0].Board));
        Assert.Equal((90 * PerDay, PerDay), (Readings("Mill", "Flat 2"), Readings("Depot", "Store")));

        // That move named the wrong board. Correcting it leaves the board before it alone.
        await DoAsync(Routes.MoveMeter("m1"), "Move the meter", ("To the board", "Flat 1, Mill"), ("It never was", "on"));
        Assert.Equal(
            (PerDay, 90 * PerDay, 0), (Readings("Mill", "Flat 1"), Readings("Mill", "Flat 2"), Readings("Depot", "Store")));
        Assert.Equal(alert, Assert.Single(Dangers).Id);
    }

    [SkippableFact]
    public async Task Move_ThatIsRecordedLate_FilesEachReadingByItsTime()
    {
        await StartAsync();
        Host.Get<MeterRegistry>().Add("m1");
        Send("m1", Sample.History(Host.Now, 60, day => day > 50 ? 0.2 : 0));
        Assert.Single(Dangers);

        string when = $"{Host.Now.AddDays(-10).AddHours(1):yyyy-MM-ddTHH:mm}";
        await DoAsync(Routes.MoveMeter("m1"), "Move the meter", ("To the board", "Flat 2, Mill"), ("When it was", when));

        Assert.Empty(Dangers);
        Assert.Equal((50 * PerDay, 10 * PerDay), (Readings("Mill", "Flat 1"), Readings("Mill", "Flat 2")));
    }

    [SkippableFact]
    public async Task Meters_ThatWereMixedUp_ChangePlaces_AndTheAlertGoesToTheRightBoard()
    {
        await StartWithAJointAsync(SetUp.Embedded);
        await DoAsync(Routes.AddMeter("Mill", "Flat 2", "m2"), "Add the meter");
        Send("m2", Sample.History(Host.Now, 30));
        (string, string)[] mistake = [("To the board", "Flat 2, Mill"), ("It never was", "on")];

        Assert.Contains("already has the meter m2", await RefusalAsync(Routes.MoveMeter("m1"), "Move the meter", mistake));
        await DoAsync(Routes.MoveMeter("m1"), "Move the meter", [.. mistake, ("That board's meter", "on")]);

        Assert.Equal(("Flat 2", "m1"), (Assert.Single(Dangers).Board, Dangers[0].Meter));
        Assert.Equal((30 * PerDay, 90 * PerDay), (Readings("Mill", "Flat 1"), Readings("Mill", "Flat 2")));
        Assert.Equal("m2", Board("Mill", "Flat 1").Meter);
    }

    [SkippableFact]
    public async Task RetiredMeter_LeavesItsAlert_CanBeEmptied_AndCanBeFittedAgain()
    {
        await StartWithAJointAsync(SetUp.Embedded);
        long alert = Dangers[0].Id;
        Host.Clock.Advance(TimeSpan.FromHours(3));

        IDocument page = await DoAsync(Routes.Meter("m1"), "Retire the meter", ("Why", "Water got in"));
        Assert.Equal(("Retired", null), (page.Text("#status .badge"), Board("Mill", "Flat 1").Meter));
        Assert.Equal(alert, Assert.Single(Host.Get<AlertQueries>().List(new AlertFilter()).Items).Id);
        Assert.Contains("m1 was taken off. Why: Water got in", await RecordAsync("Mill", "Flat 1"));

        Send("m1", [Sample.Loop(Host.Now.AddHours(-1), 0.5)]);
        Assert.Equal((90 * PerDay) + 1, Readings("Mill", "Flat 1"));
        Assert.Null(Host.Get<MeterRegistry>().PasswordHash("m1"));

        page = await DoAsync(Routes.MoveMeter("m1"), "Fit the meter", ("To the board", "Flat 1, Mill"));
        Assert.NotEmpty(page.Text(".secret"));
        Assert.Equal(("m1", alert), (Board("Mill", "Flat 1").Meter, Assert.Single(Dangers).Id));
    }

    [SkippableFact]
    public async Task Replacement_IsRefusedTwice_AndUndoneTheOtherWayRound()
    {
        await StartWithAJointAsync(SetUp.Embedded);
        long alert = Dangers[0].Id;
        IDocument stale = await Pages.OpenAsync(Routes.Meter("m1"));

        await DoAsync(Routes.Meter("m1"), "Replace the meter", ("New meter", "m2"));
        Assert.Contains(
            "replaced or retired already", (await Pages.SubmitAsync(stale, "Replace the meter", ("New", "m3"))).Refusal());
        Assert.Contains("an id of its own", await RefusalAsync(Routes.Meter("m2"), "Replace the meter", ("New meter", "m2")));
        await DoAsync(Routes.Meter("m2"), "Replace the meter", ("New meter", "m1"));

        Assert.Equal(["m1"], Host.Get<MeterRegistry>().PasswordHashes().Keys);
        Assert.Equal(("m1", alert), (Board("Mill", "Flat 1").Meter, Assert.Single(Dangers).Id));
        Assert.Contains("3 boards", (await Pages.OpenAsync("/boards")).Text("h2"));
    }

    [SkippableTheory]
    [InlineData("m1")]
    [InlineData("fitted")]
    public async Task Board_ThatHasOnlyImportedTests_GetsAMeter_AndKeepsThem(string meter)
    {
        await StartAsync();
        Host.Import("m1", Test(Host.Now, 0.2, "sockets"));
        long alert = Assert.Single(Dangers).Id;
        IElement link = (await Pages.OpenAsync(Routes.Board("m1"))).QuerySelectorAll("a").Single(a => a.Words() == "Fit a meter");

        await DoAsync(link.GetAttribute("href")!, "Add the meter", ("Meter id", meter));

        Assert.Equal((meter, alert), (Board("Mill", "Flat 1").Meter, Assert.Single(Dangers).Id));
        Host.Import("m1", Test(Host.Now.AddMinutes(1), 300, "sockets"));
        Assert.Empty(Dangers);
    }

    [SkippableTheory]
    [BothSetUps]
    public async Task Meter_ThatSentBeforeItWasPlaced_BringsItsAlertToItsBoard(SetUp setUp)
    {
        await StartAsync(setUp);
        Host.Get<MeterRegistry>().Add("early");
        Send("early", [.. Sample.LooseJoint(Host.Now), Test(Host.Now, 0.2, "Cooker")]);
        long[] alerts = [.. Dangers.Select(alert => alert.Id).Order()];

        await DoAsync(Routes.Meter("early"), "Place the meter", ("Building", "mill"), ("Board", "flat 2"));

        Assert.Equal(2, alerts.Length);
        Assert.Equal(alerts, Dangers.Where(alert => alert.Board == "Flat 2").Select(alert => alert.Id).Order());
        Assert.Contains("3 boards", (await Pages.OpenAsync("/boards")).Text("h2"));
    }

    [SkippableFact]
    public async Task ReadingOfAnUnknownKind_IsShownOnItsMetersPage()
    {
        await StartAsync();
        using var meter = new TestMeter("m1", Host.Get<MeterRegistry>().Add("m1")[0].Password, () => Host.Running.Mqtt!);
        await meter.ConnectAsync();

        await meter.PublishAsync("""{"boot":1,"seq":0,"uptimeMs":5000,"kind":"arc","events":3}""");
        await meter.AckAsync(1, 0);

        Assert.Contains("1 reading of the kind “arc”", (await Pages.OpenAsync(Routes.Meter("m1"))).Text("#unknown"));
    }

    private async Task StartWithAJointAsync(SetUp setUp)
    {
        await StartAsync(setUp);
        Host.Get<MeterRegistry>().Add("m1");
        Send("m1", Sample.LooseJoint(Host.Now));
        Assert.Equal("Flat 1", Assert.Single(Dangers).Board);
    }

    private int Readings(params string[] board) => (int)Circuits(board).Sum(circuit => circuit.LoopReadings);
}
