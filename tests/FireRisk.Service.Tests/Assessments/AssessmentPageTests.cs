using FireRisk.Files.Sites;
using FireRisk.Risk.Assessments;
using FireRisk.Risk.FaultTrees;
using FireRisk.Risk.Sites;
using FireRisk.Service.Editing;
using FireRisk.Web.Assessments;

namespace FireRisk.Service.Tests.Assessments;

public sealed class AssessmentPageTests
{
    [Theory]
    [InlineData("/building?name=Joinery")]
    [InlineData("/report?building=Joinery")]
    public async Task BuildingsPageAndReport_ShowTheWholeAssessment_WithNamesAsText(string address)
    {
        await using TestHost host = await StartAsync();
        using var http = new HttpClient { BaseAddress = host.Http };

        string page = await http.GetStringAsync(address);

        Assert.All(
            [
                "Main causes", "Remedies, best first", "Fit an RCD", "Fault tree: Electrical fire", "Fault tree: Electric shock",
                "Fault tree: Protection at &lt;i&gt;Main", "What had to be assumed", "not forecasts of a fire",
            ],
            words => Assert.Contains(words, page));
        Assert.DoesNotContain("<i>Main", page);
    }

    [Fact]
    public async Task Ranking_NamesEachBuildingsCauseAndRemedy()
    {
        await using TestHost host = await StartAsync();
        using var http = new HttpClient { BaseAddress = host.Http };

        await Eventually.Holds(async () => (await http.GetStringAsync("/risk")).Contains("Best remedy.</span> &lt;i&gt;Main"));
    }

    [Fact]
    public void Causes_OfBoardsWithNoHistory_ShareOneLineForEachKind()
    {
        Building flats = SiteFile.Read(Repository.PathOf("examples/sites/three-flats.yaml")).Buildings[0];

        Assert.Equal(
            [("3 boards", 0.5, true), ("3 boards", 0.5, true)],
            ShareList.Causes(Assessment.Of(flats, default)!).Lines
                .Select(line => (line.Place, Math.Round(line.Share, 12), line.Assumed)));
    }

    [Fact]
    public void Picture_OfALongList_ShowsTheLikeliestAndSumsTheRest()
    {
        var picture = TreePicture.Of(Gate.Or(Enumerable.Range(1, 6).Select(i => new BasicEvent($"e{i}", i / 10.0))), "Top");

        Assert.Equal(
            [("e6", 0.6, true), ("e5", 0.5, false), ("e4", 0.4, false), ("3 others together", 0.496, false)],
            picture.Boxes[0].Inputs.Select(box => (box.Name, Math.Round(box.Probability, 12), box.Leads)));
    }

    [Fact]
    public void Picture_KeepsItsBoxesApartAndInside_WhateverTheNames()
    {
        static BasicEvent Event(string name) => new(name, 0.1);
        var tall = new Gate(GateKind.Or, [Event("a")]) { Name = new string('W', 200) };

        var picture = TreePicture.Of(Gate.And(tall, Gate.AtLeast(2, Event("b"), Event("a long name, in several words"), tall)));

        Assert.All(picture.Boxes, box =>
        {
            Assert.InRange(box.Top, 0, picture.Height - box.Height);
            Assert.All(box.Lines, line => Assert.InRange(line.Length, 1, 27));
            Assert.Single(
                picture.Boxes, other => other.X == box.X && Math.Abs(other.Y - box.Y) < (other.Height + box.Height) / 2);
        });
    }

    private static async Task<TestHost> StartAsync()
    {
        TestHost host = await TestHost.StartAsync(settings => settings with { Demo = true });
        host.Get<SiteImport>().Run(
            File.ReadAllText(Repository.PathOf("examples/sites/workshop.yaml")).Replace("Main board", "<i>Main board"));
        return host;
    }
}
