using System.Text;
using ClosedXML.Excel;
using FireRisk.Service.Hosting;
using FireRisk.Web;
using Microsoft.Playwright;

namespace FireRisk.Browser.Tests;

[Collection(nameof(Chromium))]
public class RecordsTests(Chromium chromium)
{
    [SkippableTheory]
    [InlineData(Screen.Desktop)]
    [InlineData(Screen.Phone)]
    public async Task Landlord_GoesFromARegisterAndSchedules_ThroughAMistake_ToTheReport(Screen screen)
    {
        using var scratch = new Scratch();
        await using FireRiskHost host =
            await FireRiskHost.StartAsync(ServiceSettings.OnFreePorts(scratch.Folder) with { Demo = true });
        await using Tab tab = await chromium.OpenAsync(host.Http, screen);

        await UploadAsync(tab, "register.csv", await File.ReadAllBytesAsync(Repository.PathOf("examples/sites/register.csv")));
        await LookAsync(tab, "adds 11 places");
        await tab.PressAsync("Import the register");
        await tab.SeeAsync("11 added");

        // One heading is not known, and one name has a slip.
        await UploadAsync(tab, "schedules.xlsx", FiveYears());
        await tab.SeeRefusalAsync("looks like a result");
        await LookAsync(tab, "1 column is not used");
        await tab.Page.GetByLabel("Pomiar").SelectOptionAsync(new SelectOptionValue { Label = "RCD's trip time" });
        await tab.PressAsync("Read it like this");
        await LookAsync(tab, "is a misspelling of");
        await tab.Page.GetByLabel("is a misspelling of").CheckAsync();
        await tab.PressAsync("Read it like this");
        await tab.PressAsync("Import 20 readings");
        await LookAsync(tab, "Zs is 2.1 Ω, against a maximum of 1.37 Ω");

        await UploadAsync(tab, "another-landlords.csv",
            Encoding.UTF8.GetBytes("Block,Board,Circuit,Date,IR\nBlock 1,Flat 9,Hob,2025-01-06,0.2\n"));
        await tab.SeeAsync("1 new board");
        await tab.PressAsync("Import 1 reading");
        await tab.SeeAsync("The insulation has failed its test");
        await tab.GoAsync("/imports");
        await tab.Page.GetByText("Undo this import").First.ClickAsync();
        await tab.FillAsync("Why", "Not our flat.");
        await tab.PressAsync("Undo it");
        await LookAsync(tab, "Not our flat.");

        await tab.GoAsync("/due");
        await LookAsync(tab, "Ring: Zs is 2.1 Ω");
        await tab.GoAsync("/boards/block-1-flat-1");
        await tab.FollowAsync("Enter results");
        await tab.Page.Locator("summary", new() { HasText = "Ring" }).ClickAsync();
        await tab.Page.Locator("details", new() { HasText = "Ring" }).GetByLabel("Zs, Ω", new() { Exact = true })
            .FillAsync("0,44");
        await LookAsync(tab, "Save the results");
        await tab.PressAsync("Save the results");
        await tab.SeeAsync("No alert is open on its wiring");
        await tab.FollowAsync("All inspections");
        await LookAsync(tab, "Contractor A");

        await tab.GoAsync("/add-meters?building=Block+1");
        await tab.PressAsync("Add the meters");
        await LookAsync(tab, "3 meters are added");

        await tab.GoAsync("/report?building=Block+1");
        await LookAsync(tab, "Cleared by later results");
        string report = await tab.TextAsync();
        Assert.Contains("no statutory certificate", report);
        Assert.DoesNotContain("Flat 9.", report);
    }

    private static async Task UploadAsync(Tab tab, string name, byte[] bytes)
    {
        await tab.GoAsync("/import");
        await tab.Page.GetByLabel("File").First.SetInputFilesAsync(
            new FilePayload { Name = name, MimeType = "application/octet-stream", Buffer = bytes });
        await tab.PressAsync("Preview");
    }

    private static async Task LookAsync(Tab tab, string words)
    {
        await tab.SeeAsync(words);
        await tab.AuditAsync();
    }

    // A sheet for each year. In the last, the ring's Zs is far over what the register's B32 allows.
    private static byte[] FiveYears()
    {
        using var book = new XLWorkbook();
        foreach (int year in Enumerable.Range(2021, 5))
        {
            object[][] rows =
            [
                ["Building:", "Block 1", "", "Board:", "Flat 1"],
                ["Date:", new DateTime(year, 3, 15), "", "Tested by:", "Contractor A"],
                ["Circuit", "Insulation resistance (MΩ)", "", "Zs (Ω)", "Pomiar (ms)"],
                ["", "Live-Live", "Live-Earth"],
                [year == 2023 ? "Coker" : "Cooker", ">999", ">999", 0.38, 22],
                ["Ring", ">999", 250, year == 2025 ? 2.1 : 0.45, 26],
            ];
            book.AddWorksheet($"{year}").FirstCell().InsertData(rows);
        }

        using var saved = new MemoryStream();
        book.SaveAs(saved);
        return saved.ToArray();
    }
}
