using AngleSharp.Dom;
using FireRisk.Service.Alerts;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Tests.Web;
using FireRisk.Testing.Servers;
using FireRisk.Web;

namespace FireRisk.Service.Tests.Editing;

[Collection(nameof(OnePostgreSql))]
public sealed class PlaceTests(PostgreSql postgres) : OnBothDatabases(postgres)
{
    [SkippableFact]
    public async Task PassedTest_UnderAnotherCaseOrAFormerName_ClearsTheCircuitsAlert()
    {
        await StartAsync();
        Host.Import("m1", Test(Host.Now.AddDays(-9), 0.2, "Kitchen"));
        Assert.Equal("Kitchen", Assert.Single(Dangers).Circuit);
        Host.Import("m1", Test(Host.Now.AddDays(-7), 300, "kitchen"));
        Assert.Empty(Dangers);

        Host.Import("m1", Test(Host.Now.AddDays(-5), 0.2, "KITCHEN"));
        long alert = Assert.Single(Dangers).Id;
        await DoAsync(Routes.Place(Id("Mill", "Flat 1", "Kitchen")), "Rename the circuit", ("Name", "Cooker"));
        Assert.Equal((alert, "Cooker"), (Assert.Single(Dangers).Id, Dangers[0].Circuit));

        Host.Import("m1", Test(Host.Now, 300, "Kitchen"));
        Assert.Empty(Dangers);
        Assert.Equal("Cooker", Assert.Single(Circuits("Mill", "Flat 1")).Name);
    }

    [SkippableTheory]
    [BothSetUps]
    public async Task Merge_MakesOneHistory_ThatKeepsAnAlertOrClearsIt(SetUp setUp)
    {
        await StartAsync(setUp);
        Host.Import("m1", Test(Host.Now.AddDays(-9), 300, "sockets"), Test(Host.Now.AddDays(-6), 0.2, "skts"));
        Host.Import("m1", Test(Host.Now.AddDays(-3), 300, "ring"));
        long alert = Assert.Single(Dangers).Id;
        string skts = Routes.Place(Id("Mill", "Flat 1", "skts"));
        IDocument stale = await Pages.OpenAsync(skts);

        await DoAsync(skts, "Merge the circuits", ("It is the same", "sockets"));
        Assert.Equal((alert, "sockets"), (Assert.Single(Dangers).Id, Dangers[0].Circuit));
        Assert.Contains("merged into sockets", (await Pages.SubmitAsync(stale, "Retire the circuit", ("Why", "Gone"))).Refusal());

        await DoAsync(Routes.Place(Id("Mill", "Flat 1", "sockets")), "Merge the circuits", ("It is the same", "ring"));
        Assert.Empty(Dangers);
        Assert.Contains("ring B16, 20 m", (await Pages.OpenAsync(Routes.Wiring("Mill"))).Text("main"));

        Host.Import("m1", Test(Host.Now, 0.3, "skts"));
        Assert.Equal("ring", Assert.Single(Dangers).Circuit);
        Assert.Equal(4, (await Pages.OpenAsync(Routes.Readings(Id("Mill", "Flat 1"), "ring"))).All(".rows li").Length);
    }

    [SkippableTheory]
    [BothSetUps]
    public async Task Circuit_MovedToAnotherBuildingAndBack_TakesItsAlertAndVisitAlong(SetUp setUp)
    {
        await StartAsync(setUp);
        Host.Import("m1", Test(Host.Now, 0.2, "sockets"));
        await DoAsync(Routes.Visit("m1", "sockets"), "Record the visit", ("Inspection", "on"));
        long alert = Assert.Single(Dangers).Id;
        string sockets = Routes.Place(Id("Mill", "Flat 1", "sockets"));

        await DoAsync(sockets, "Move the circuit", ("To the board", "Store, Depot"));
        Assert.Equal((alert, "Store", "Depot"), (Assert.Single(Dangers).Id, Dangers[0].Board, Dangers[0].Building));
        Assert.Equal((Condition.Critical, 0), (Board("Depot", "Store").Condition, Board("Mill", "Flat 1").OpenAlerts));
        Assert.NotEqual(Condition.Critical, Board("Mill", "Flat 1").Condition);
        Assert.Single(Host.Get<VisitLog>().Of(Id("Depot", "Store")));
        Assert.Empty(Host.Get<ImportLog>().List(ManagerOf("Mill")).Items);

        await DoAsync(sockets, "Move the circuit", ("To the board", "Flat 1, Mill"));
        Assert.Equal((alert, "Flat 1"), (Assert.Single(Dangers).Id, Dangers[0].Board));
        Assert.Equal(Condition.NoData, Board("Depot", "Store").Condition);
    }

    [SkippableTheory]
    [InlineData(SetUp.Embedded, "circuit", new[] { "Mill", "Flat 1", "sockets" })]
    [InlineData(SetUp.Embedded, "board", new[] { "Mill", "Flat 1" })]
    [InlineData(SetUp.Embedded, "building", new[] { "Mill" })]
    [InlineData(SetUp.ScaleOut, "building", new[] { "Mill" })]
    public async Task Place_RetiredByMistake_ComesBackWithItsMeterAndItsDanger(SetUp setUp, string kind, string[] path)
    {
        await StartAsync(setUp);
        Host.Get<MeterRegistry>().Add("m1");
        Send("m1", [Test(Host.Now.AddHours(-1), 0.2, "sockets")]);
        long alert = Assert.Single(Dangers).Id;
        string place = Routes.Place(Id(path));

        Assert.Contains("Say why", await RefusalAsync(place, $"Retire the {kind}"));
        await DoAsync(place, $"Retire the {kind}", ("Why", "Sold"));
        Assert.Empty(Dangers);
        Assert.Contains(
            Host.Get<AlertQueries>().Events(alert), step => step.Who == Visitor.Demo.Name && $"{step}".Contains("Sold"));
        Assert.Empty((await Pages.OpenAsync("/")).All(".visit"));

        Host.Clock.Advance(TimeSpan.FromMinutes(1));
        IDocument page = await DoAsync(place, "Bring it back");
        Assert.Equal((Severity.Critical, "sockets"), (Assert.Single(Dangers).Severity, Dangers[0].Circuit));
        Assert.Equal(("m1", Condition.Critical), (Board("Mill", "Flat 1").Meter, Board("Mill", "Flat 1").Condition));
        Assert.Matches("Brought back into use.*Retired. Why: Sold Demo visitor", page.Text(".record"));
        Assert.Contains("3 boards", (await Pages.OpenAsync("/boards")).Text("h2"));
    }

    [SkippableFact]
    public async Task BoardWithNoMeter_IsCounted_AndFoundWithoutItsAccents()
    {
        await StartAsync();
        await DoAsync(Routes.Place(Id("Depot")), "Rename the building", ("Name", "Château Müller"));
        await DoAsync(Routes.Place(Id("Mill", "Flat 2")), "Rename the board", ("Name", "Étage Søndre"));

        Assert.Equal("The state of 3 boards is unknown", (await Pages.OpenAsync("/")).Text("h1"));
        Assert.Equal("Store", (await Pages.OpenAsync(Routes.Boards(search: "chateau muller"))).Text(".cover"));
        Assert.Equal("Étage Søndre", (await Pages.OpenAsync(Routes.Boards(search: "ETAGE sondre"))).Text(".cover"));
        Assert.Equal("Store", (await Pages.OpenAsync(Routes.Boards(search: "stôre"))).Text(".cover"));
    }

    [SkippableFact]
    public async Task Name_ThatIsTaken_IsRefused_AndNothingIsOverwritten()
    {
        await StartAsync();
        await DoAsync(Routes.Wiring("Mill"), "Save the address", ("Address", "4 Weir Street"));

        Assert.Contains(
            "already a building", await RefusalAsync("/site", "Add the building", ("Name", " mill"), ("Address", "x")));
        Assert.Contains(
            "already a building", await RefusalAsync(Routes.Place(Id("Depot")), "Rename the building", ("Name", "MILL")));
        Assert.Contains("another name", await RefusalAsync("/site", "Add the building", ("Name", "unassigned")));
        Assert.Equal("4 Weir Street", Host.Get<SiteStore>().Current.Site.BuildingNamed("Mill")!.Address);

        string depot = Routes.Place(Id("Depot"));
        await DoAsync(depot, "Retire the building", ("Why", "Pulled down"));
        await DoAsync("/site", "Add the building", ("Name", "Depot"));
        Assert.Contains("Rename that one first", await RefusalAsync(depot, "Bring it back"));
    }

    [SkippableTheory]
    [InlineData("/site", "Save the limits", "Heating limit", "7", "9")]
    [InlineData("/site/building?name=Mill", "Save the limits", "Heating limit", "7", "9")]
    [InlineData("/site/building?name=Mill", "Save the address", "Address", "Weir Street", "Lock Lane")]
    [InlineData("/site/building?name=Mill", "Save the board", "Rated current", "40", "63")]
    [InlineData("/site/circuit?building=Mill&board=Flat+1&circuit=sockets", "Save the circuit", "Breaker", "B10", "C20")]
    public async Task Form_ThatSomebodyHasChangedSince_IsRefused_AndShowsTheirValue(
        string path, string button, string label, string theirs, string mine)
    {
        await StartAsync();
        IDocument opened = await Pages.OpenAsync(path);
        await DoAsync(path, button, (label, theirs));
        string saved = Host.Get<SiteStore>().Export().Yaml;

        IDocument refused = await Pages.SubmitAsync(opened, button, (label, mine));

        Assert.Contains("Somebody else has changed", refused.Refusal());
        Assert.Equal(saved, Host.Get<SiteStore>().Export().Yaml);
        Assert.NotNull(refused.QuerySelector($"input[value='{theirs}']"));
        Assert.Equal("", (await Pages.SubmitAsync(refused, button, (label, mine))).Refusal());
        Assert.Contains($": {mine}", Host.Get<SiteStore>().Export().Yaml);
    }

    [SkippableFact]
    public async Task Limit_OfABuilding_OverridesOnlyItself_AndCanBeReturnedToTheSites()
    {
        await StartAsync();
        string mill = Routes.Wiring("Mill");
        Host.Import("m1", Test(Host.Now, 3, "sockets"));
        await DoAsync(mill, "Save the limits", ("Heating limit", "10"));
        await DoAsync("/site", "Save the limits", ("Insulation limit", "4"));
        Assert.Single(Dangers);

        IDocument page = await DoAsync(mill, "Save the limits", ("Insulation limit", "2"));
        Assert.Empty(Dangers);
        Assert.Equal(
            ["Heating limit: 10 W instead of 20 W", "Insulation limit: 2 MΩ instead of 4 MΩ"],
            page.All("#overrides form > span"));

        page = await DoAsync(mill, "Return to the site's Insulation limit");
        Assert.Single(Dangers);
        Assert.Single(page.All("#overrides li"));
        Assert.Contains("Set heating_limit_watts to 10.", (await Pages.OpenAsync(Routes.Place(Id("Mill")))).Text(".record"));
    }

    [SkippableFact]
    public async Task SavingABoard_LeavesItsMetersRatingInForce_UntilOneIsTyped()
    {
        await StartAsync();
        Host.Get<MeterRegistry>().Add("m1");
        Host.Deliver("m1", Sample.History(Host.Now, 1).OfBoot(1), new() { RatedMilliAmps = 40_000 });

        IDocument page = await DoAsync(Routes.Wiring("Mill"), "Save the board", ("An RCD", "on"));
        Assert.Equal(40, Circuits("Mill", "Flat 1")[0].Limits.RatedAmps);
        Assert.Contains("40 A as its meter was given, fed by the supply, with RCD", page.Text("main"));

        await DoAsync(Routes.Wiring("Mill"), "Save the board", ("Rated current", "16"));
        Assert.Equal(16, Circuits("Mill", "Flat 1")[0].Limits.RatedAmps);
        await DoAsync(Routes.Wiring("Mill"), "Save the board", ("Rated current", ""));
        Assert.Equal(40, Circuits("Mill", "Flat 1")[0].Limits.RatedAmps);
    }

    [SkippableFact]
    public async Task Manager_OfOneBuilding_CanMoveNothingIntoOrOutOfAnother()
    {
        await StartAsync();
        Host.Get<MeterRegistry>().Add("m1");
        (PlaceEdits edits, MeterFitting meters, Visitor mill) =
            (Host.Get<PlaceEdits>(), Host.Get<MeterFitting>(), ManagerOf("Mill"));
        string before = Host.Get<SiteStore>().Export().Yaml;

        Assert.Throws<RefusalException>(() => edits.Move(mill, Id("Mill", "Flat 2"), Id("Depot")));
        Assert.Throws<RefusalException>(() => edits.Move(mill, Id("Depot", "Store"), Id("Mill")));
        Assert.Throws<RefusalException>(() => edits.Move(mill, Id("Mill", "Flat 1", "sockets"), Id("Depot", "Store")));
        Assert.Throws<RefusalException>(() => meters.Move(mill, "m1", Id("Depot", "Store"), Host.Now));
        Assert.Throws<RefusalException>(() => meters.Replace(ManagerOf("Depot"), "m1", "m2"));
        Assert.Contains("m1 is on it", Assert.Throws<RefusalException>(() => edits.Retire(mill, Id("Mill"), "Sold")).Message);
        Assert.Equal(before, Host.Get<SiteStore>().Export().Yaml);
    }

    private Visitor ManagerOf(string building) => new("Caretaker", Role.Manager, new HashSet<long> { Id(building) });
}
