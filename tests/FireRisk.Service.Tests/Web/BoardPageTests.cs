using System.Globalization;
using AngleSharp.Dom;
using FireRisk.Web;

namespace FireRisk.Service.Tests.Web;

[Collection(nameof(SampleSite))]
public class BoardPageTests(SampleSite site)
{
    private readonly Dashboard _dashboard = site.Dashboard;

    [Fact]
    public async Task LooseJoint_ShowsThePath_TheFan_AndADateBeforeTheLimit()
    {
        IDocument page = await _dashboard.OpenAsync(Routes.Board("loose"));

        // 50 mΩ at 16 A is 12.8 W; at 1 mΩ a day, the limit of 78 mΩ is 28 days away.
        Assert.InRange(Leading(page.Figure("Heating at 16 A")), 11.8, 13.8);
        Assert.InRange(Leading(page.Figure("Time to the limit")), 22, 36);
        Assert.InRange(Leading(page.Figure("Smallest detectable")), 0.5, 10);
        var inspectBy = DateTime.Parse(page.Text(".verdict .deadline")["Inspect by ".Length..^1], CultureInfo.InvariantCulture);
        Assert.InRange((inspectBy - _dashboard.Host.Now.Date).TotalDays, 1, 29);
        Assert.All(["measured", "baseline", "limit", "fan", "forecast"], pen =>
            Assert.NotNull(page.QuerySelector($".plot path.{pen}")));
    }

    [Fact]
    public async Task LooseJoint_CanBeMailedToTheElectrician()
    {
        IDocument page = await _dashboard.OpenAsync(Routes.Board("loose"));

        string mail = Uri.UnescapeDataString(page.QuerySelector("a[href^='mailto:']")!.GetAttribute("href")!);
        Assert.Matches("(?s)subject=Heating joint: Loose, Mill&body=.*is heating.*Inspect by.*What to do", mail);
    }

    [Fact]
    public async Task Period_ShortensTheChart()
    {
        IDocument page = await _dashboard.OpenAsync(Routes.Board("loose", days: 31));

        Assert.Equal("Month", page.Text(".periods [aria-current]"));
        Assert.InRange(page.QuerySelector(".plot")!.GetAttribute("data-readout")!.Split('\n').Length, 30, 33);
    }

    [Fact]
    public async Task DampInsulation_ComesFirst_WithItsTrendAndCurves()
    {
        IElement card = (await _dashboard.OpenAsync(Routes.Board("damp"))).QuerySelector("main .card")!;

        Assert.Equal("Insulation Wet", card.Text(".head"));
        Assert.Equal(["From test to test", "During a test"], card.All("h3"));
        Assert.Equal([5, 20, 80], card.All("tbody td:nth-child(4)").Select(Leading));
    }

    [Fact]
    public async Task SoundBoard_PromisesNoLifetime_FromAShortRecord()
    {
        IDocument page = await _dashboard.OpenAsync(Routes.Board("sound"));

        Assert.StartsWith("none found", page.Figure("Heating at 16 A"));
        Assert.All(page.QuerySelectorAll(".stats"), stats =>
            Assert.Matches("^(not in sight|over )", stats.Figure("Time to the limit")));
    }

    [Theory]
    [InlineData("new", null, "Learning")]
    [InlineData("old", null, "Stale")]
    [InlineData("old", "main", "Stale")]
    [InlineData("revoked", null, "Silent")]
    [InlineData("revoked", "main", "Silent")]
    public async Task UnknownState_ShowsNothingReassuring(string meter, string? circuit, string state)
    {
        IDocument page = await _dashboard.OpenAsync(Routes.Board(meter, circuit));

        Assert.Equal(state, page.Text(".verdict small b"));
        Assert.Null(page.QuerySelector("main .good, .plot .fan"));
        Assert.DoesNotMatch("none found|not in sight", page.Text());
    }

    [Fact]
    public async Task Overload_IsGivenWithHowLongTheLoadWasWatched()
    {
        Assert.Equal(
            "10 minutes in 30 minutes of watching the load",
            (await _dashboard.OpenAsync(Routes.Board("new"))).Figure("Time over 16 A"));
    }

    [Theory]
    [InlineData(0, "worked")]
    [InlineData(0.05, "did not work")]
    public async Task Repair_IsMarked_AndJudgedByTheNextReadings(double leftOhm, string outcome)
    {
        await using Dashboard dashboard = await Dashboard.StartAsync();
        TestHost host = dashboard.Host;
        host.Import("flat", Sample.LooseJoint(host.Now));

        IDocument page =
            await dashboard.SubmitAsync(Routes.Visit("flat"), "Record the visit", ("Repair", "on"), ("Note", "<b>Tight"));
        Assert.Contains("Repair: <b>Tight", page.Text("#visits"));
        host.CatchUp();
        Assert.Contains("is being checked", (await dashboard.OpenAsync(Routes.Board("flat"))).Text());

        host.Clock.Advance(TimeSpan.FromDays(30));
        host.Import("flat", Sample.History(host.Now, 30, _ => leftOhm));
        page = await dashboard.OpenAsync(Routes.Board("flat"));
        Assert.Matches($@"The repair of \d+ \w+ \d+ {outcome}:", page.Text(".notice"));
        Assert.NotNull(page.QuerySelector(".plot path.repair"));
    }

    [Fact]
    public async Task Rewiring_LeavesTheInsulationUntested()
    {
        await using Dashboard dashboard = await Dashboard.StartAsync();
        dashboard.Host.Import("flat", Sample.Insulation(dashboard.Host.Now.AddDays(-1), 200));

        IDocument page = await dashboard.SubmitAsync(Routes.Visit("flat"), "Record the visit", ("Rewiring", "on"));

        Assert.Equal("Untested since rewiring", page.Text(".card .head .badge"));
    }

    [Theory]
    [InlineData("", "", "Choose what was done.")]
    [InlineData("on", "2999-01-01T00:00", "before it has taken place")]
    [InlineData("on", "1900-01-01T00:00", "Give the time of the visit")]
    public async Task Visit_ThatCannotBe_IsRefused_AndKeepsTheNote(string repair, string when, string reason)
    {
        IDocument page = await _dashboard.SubmitAsync(
            Routes.Visit("sound"), "Record the visit", ("Repair", repair), ("When", when), ("Note", "A long story"));

        Assert.Contains(reason, page.Text("[role=alert]"));
        Assert.Equal("A long story", page.Text("textarea"));
    }

    private static double Leading(string figure) => double.Parse(figure.Split(' ')[0], CultureInfo.InvariantCulture);
}
