using System.Text;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Web;
using Microsoft.Playwright;

namespace FireRisk.Browser.Tests;

[Collection(nameof(Chromium))]
public class ImportTests(Chromium chromium)
{
    private const string History =
        "Board;Circuit;Date;R60 (MOhm)\nFlat <b>1;Cooker;03/04/2025;0,4\nFlat <b>1;Lights;03/04/2025;>999\n";

    [SkippableFact]
    public async Task Manager_WithNoMeter_CorrectsThePreview_AndImportsWhatWasShown()
    {
        using var scratch = new Scratch();
        await using FireRiskHost host =
            await FireRiskHost.StartAsync(ServiceSettings.OnFreePorts(scratch.Folder) with { Demo = true });
        await using Tab tab = await chromium.OpenAsync(host.Http, Screen.Phone);
        await tab.GoAsync("/import");
        await tab.Page.GetByLabel("File").First.SetInputFilesAsync(
            new FilePayload { Name = "tests.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(History) });
        await tab.FillAsync("Building", "Mill");
        await tab.Page.GetByText("How to read the file").ClickAsync();
        await tab.Page.GetByLabel("Order of a date").SelectOptionAsync("mdy");
        await tab.PressAsync("Preview");
        await tab.SeeAsync("tests.csv has 2 new readings");
        await tab.SeeAsync("4 Mar 2025, 00:00");
        await tab.AuditAsync();

        // A changed setting is previewed before anything is imported by it.
        await tab.Page.GetByLabel("Order of a date").SelectOptionAsync("dmy");
        await tab.PressAsync("Import 2 readings");
        await tab.SeeAsync("3 Apr 2025, 00:00");
        Assert.Empty(host.Get<MeterRegistry>().All());

        await tab.PressAsync("Import 2 readings");
        await tab.SeeAsync("Imported 2 readings");
        await tab.SeeAsync("The insulation has failed its test");
        Assert.Equal("Flat <b>1", await tab.TextAsync("h1"));
    }
}
