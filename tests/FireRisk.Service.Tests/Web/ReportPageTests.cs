using System.Globalization;
using AngleSharp.Dom;
using CsvHelper;
using FireRisk.Web;

namespace FireRisk.Service.Tests.Web;

[Collection(nameof(SampleSite))]
public class ReportPageTests(SampleSite site)
{
    private readonly Dashboard _dashboard = site.Dashboard;

    [Fact]
    public async Task Report_HoldsItsOwnBuilding_AndNeedsNoOtherFile()
    {
        IDocument report = await _dashboard.OpenAsync(Routes.Report("Mill"));

        Assert.Equal("Mill", report.Text("h1"));
        Assert.All(["4 Weir Street", "2 boards need a visit", "What to do:", "Bare"], words =>
            Assert.Contains(words, report.Text()));
        Assert.Equal(6, report.QuerySelectorAll(".sheet").Length);
        Assert.DoesNotContain(SampleSite.Awkward, report.Text());
        Assert.Empty(report.QuerySelectorAll("script, form, details:not([open])"));
        Assert.All(
            report.QuerySelectorAll("[src], [href]"),
            link => Assert.Matches("^(data:|#)", link.GetAttribute("src") ?? link.GetAttribute("href")));
    }

    [Fact]
    public async Task Export_HoldsItsOwnBuilding_AndNoFormula()
    {
        string text = await _dashboard.Http.GetStringAsync(Routes.Export(SampleSite.Awkward));

        using var csv = new CsvReader(new StringReader(text), CultureInfo.InvariantCulture);
        var rows = csv.GetRecords(new { meter = "", circuit = "" }).ToList();
        Assert.Equal((60 * 12) + 1, rows.Count);
        Assert.Equal(["odd"], rows.Select(row => row.meter).Distinct());
        Assert.Equal(
            ["'" + SampleSite.Awkward, "main"], rows.Select(row => row.circuit).Distinct().Order(StringComparer.Ordinal));
    }
}
