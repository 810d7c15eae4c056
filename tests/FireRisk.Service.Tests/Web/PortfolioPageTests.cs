using System.Net;
using AngleSharp.Dom;
using FireRisk.Service.Alerts;
using FireRisk.Service.Hazards;
using FireRisk.Web;
using FireRisk.Web.Overview;

namespace FireRisk.Service.Tests.Web;

[Collection(nameof(SampleSite))]
public class PortfolioPageTests(SampleSite site)
{
    private readonly Dashboard _dashboard = site.Dashboard;

    [Fact]
    public async Task Overview_SaysWhereToGo_AndWhatToTellTheElectrician()
    {
        IDocument page = await _dashboard.OpenAsync("/");

        Assert.Equal("3 boards need a visit", page.Text("h1"));
        Assert.Equal(["3", "3", "1", "1"], page.All(".tiles b"));
        Assert.Equal(["Critical", "Warning", "Warning"], page.All(".visit .badge"));
        Assert.Matches(@"is heating: about 1[23] W.* Inspect by \d+ \w+ \d{4}\..*What to do:", page.Text("#visit-loose"));
        Assert.Equal(3, page.QuerySelectorAll(".visit .plot").Length);
    }

    [Fact]
    public async Task Boards_AreWorstFirst_AndOnlyTheSoundOneIsGreen()
    {
        IDocument page = await _dashboard.OpenAsync("/boards");

        Assert.Equal(
            ["Critical", "Warning", "Warning", "Silent", "Stale", "No data", "Learning", "Healthy"], page.All(".rows .badge"));
        Assert.Equal(["Sound"], page.All("li:has(.good) .cover"));
    }

    [Fact]
    public void Conditions_EachHaveTheirOwnWords_AndOnlyHealthyIsGood()
    {
        Condition[] all = Enum.GetValues<Condition>();

        Assert.Distinct(all.Select(condition => condition.Look().Words));
        Assert.Distinct(Enum.GetValues<Tone>().Select(tone => Ui.Icon(tone)).Select(Markup));
        Assert.Equal([Condition.Healthy], all.Where(condition => condition.Look().Tone == Tone.Good));
        Assert.Equal(
            [Condition.Healthy],
            all.Where(condition =>
                new Tally(new Dictionary<Condition, int> { [condition] = 1 }).Headline == "No board needs a visit"));
    }

    [Theory]
    [InlineData("q=LOOSE", "Loose")]
    [InlineData("q=weir+damp", "Damp")]
    [InlineData("q=%3Cimg", SampleSite.Awkward)]
    [InlineData("q=%25", "")]
    [InlineData("q=loose%00", "Loose")]
    [InlineData("show=unknown", "Revoked Old Bare")]
    [InlineData("show=healthy&q=mill", "Sound")]
    [InlineData("p=99999999", "")]
    public async Task Search_FindsByNameAddressAndState(string query, string boards)
    {
        Assert.Equal(boards, (await _dashboard.OpenAsync($"/boards?{query}")).Text(".cover"));
    }

    [Fact]
    public async Task Building_NamesTheBoardsThatNobodyWatches()
    {
        IDocument page = await _dashboard.OpenAsync(Routes.Building("mill"));

        Assert.Contains("2 boards need a visit", page.Text(".verdict"));
        Assert.Matches("Bare No data [^.]*[Nn]o meter", page.Text(".rows li"));
    }

    [Fact]
    public async Task MarkupInAName_StaysText_OnEveryPageThatShowsIt()
    {
        const string Name = SampleSite.Awkward;
        string[] paths =
        [
            "/", "/buildings", "/alerts", "/meters", "/site", Routes.Building(Name), Routes.Boards(search: Name),
            Routes.Board("odd"), Routes.Board("odd", Name), Routes.Visit("odd"), Routes.Meter("odd"), Routes.Wiring(Name),
            Routes.Circuit(Name, Name), Routes.Report(Name),
        ];
        foreach (string path in paths)
        {
            IDocument page = await _dashboard.OpenAsync(path);

            Assert.Contains(Name, page.Text());
            Assert.Null(page.QuerySelector("img[src=x]"));
        }
    }

    [Theory]
    [InlineData("/boards/nobody")]
    [InlineData("/boards/sound?circuit=none")]
    [InlineData("/building?name=Nowhere")]
    [InlineData("/building")]
    [InlineData("/report?building=Nowhere")]
    [InlineData("/export.csv?meter=nobody")]
    [InlineData("/site/circuit?building=Mill&board=Sound&circuit=none")]
    [InlineData("/nothing")]
    public async Task WhatDoesNotExist_GetsAPlainPage_ThatStillSaysDemo(string path)
    {
        IDocument page = await _dashboard.OpenAsync(path);

        Assert.Equal((HttpStatusCode.NotFound, "There is no such page"), (page.StatusCode, page.Text("h1")));
        Assert.Contains("simulated", page.Text("header"));
    }

    private static string Markup(Microsoft.AspNetCore.Html.IHtmlContent content)
    {
        using var text = new StringWriter();
        content.WriteTo(text, System.Text.Encodings.Web.HtmlEncoder.Default);
        return text.ToString();
    }
}
