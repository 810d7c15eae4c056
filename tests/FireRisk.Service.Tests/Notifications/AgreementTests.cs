using System.Globalization;
using System.Text;
using System.Text.Json;
using CsvHelper;
using FireRisk.Protocol;
using FireRisk.Service.Alerts;
using FireRisk.Service.Assessments;
using FireRisk.Service.Editing;
using FireRisk.Service.People;
using FireRisk.Service.Tests.Web;
using FireRisk.Service.Words;

namespace FireRisk.Service.Tests.Notifications;

/// <summary>Cards, pages, mail, reports, exports and the API say the same.</summary>
public sealed class AgreementTests
{
    [Fact]
    public async Task Everywhere_NamesTheCircuit_AndEachAlertsOwnDeadline()
    {
        await using Office office = await OfficeInAsync("Asia/Tokyo");
        TestHost host = office.Host;
        using Person admin = await Person.LogInAsync(host, Role.Admin);

        // Early in the morning on the site, which for this reader is the day before.
        admin.Cookies.Add(host.Http, new System.Net.Cookie("firerisk-zone", "America%2FNew_York"));
        var morning = new DateTimeOffset(host.Now.Date.AddHours(5), TimeSpan.FromHours(9));
        DateTimeOffset[] tested = [morning.AddDays(-12), morning.AddDays(-3)];
        host.Import("mill-1", Damp(tested[0], "Cooker"), Damp(tested[1], "Shower"));
        await office.SettleAsync();
        string[] deadlines = [.. tested.Select(time => $"Inspect by {Day(time.AddDays(30))}")];

        foreach ((string circuit, int index) in new[] { ("Cooker", 0), ("Shower", 1) })
        {
            Alert alert = host.Get<AlertQueries>().List(new AlertFilter()).Items.Single(each => each.Circuit == circuit);
            string[] told =
            [
                (await admin.GetAsync($"/alerts/{alert.Id}")).Html.Text(),
                (await admin.GetAsync("/alerts")).Html.All(".entry")[index],
                (await admin.GetAsync("/report?building=Mill")).Html.All(".entry")[index],
                office.Postbox.Mails.Single(mail => mail.Message.Subject!.Contains(circuit)).Message.TextBody!,
            ];
            Assert.All(told, text =>
                Assert.All([circuit, deadlines[index], Plain(alert.Headline)], words => Assert.Contains(words, Plain(text))));
            JsonElement hooked = office.Listener.Calls.Select(call => call.Json.GetProperty("alerts")[0])
                .Single(each => each.GetProperty("id").GetInt64() == alert.Id);
            JsonElement asked = (await admin.GetAsync($"/api/v1/alerts/{alert.Id}")).Json;
            Assert.Equal(tested[index].AddDays(30), asked.GetProperty("inspectBy").GetDateTimeOffset());
            Assert.All(
                hooked.EnumerateObject().Where(field => field.Name != "url"),
                field => Assert.Equal(field.Value.ToString(), asked.GetProperty(field.Name).ToString()));
        }

        string[] cards =
            [(await admin.GetAsync("/")).Html.Text(".visit"), (await admin.GetAsync("/boards/mill-1")).Html.Text(".verdict")];
        Assert.All(cards, card => Assert.Matches($"Cooker: .*{deadlines[0]}", card));
        JsonElement board = (await admin.GetAsync("/api/v1/boards/mill-1")).Json;
        Assert.Equal("Cooker", board.GetProperty("circuit").GetString());
        Assert.Equal(tested[0].AddDays(30), board.GetProperty("inspectBy").GetDateTimeOffset());
    }

    [Fact]
    public async Task Overview_OrdersBySeverity_ThenByDeadline()
    {
        await using Office office = await OfficeInAsync("UTC");
        using Person viewer = await Person.LogInAsync(office.Host, Role.Viewer);
        DateTimeOffset now = office.Host.Now;
        office.Host.Import("mill-1", Damp(now.AddDays(-1), "main", megaohm: 2));
        office.Host.Import("mill-2", Damp(now.AddDays(-9), "main"));
        office.Host.Import("yard-1", Damp(now.AddDays(-20), "main"));

        Answer overview = await viewer.GetAsync("/");
        Assert.Equal(["Gate", "Board 2", "Board 1"], overview.Html.All(".visit h2 a"));
        Assert.Equal(["Yard", "Mill"], (await viewer.GetAsync("/buildings")).Html.All(".cover").Take(2));

        office.FailedInsulation();
        Assert.Equal(["Board 1", "Gate", "Board 2"], (await viewer.GetAsync("/")).Html.All(".visit h2 a"));
    }

    [Theory]
    [InlineData("Pacific/Kiritimati", "4 Mar 2025, 05:30", "2025-03-04 05:30:00")]
    [InlineData("Pacific/Pago_Pago", "3 Mar 2025, 04:30", "2025-03-03 04:30:00")]
    public async Task Times_AreTheSites_AndADateWithNoTimeNeverShifts(string zone, string inMail, string inExport)
    {
        await using Office office = await OfficeInAsync(zone);
        using Person manager = await Person.LogInAsync(office.Host, Role.Manager);
        manager.Cookies.Add(office.Host.Http, new System.Net.Cookie("firerisk-zone", "Europe%2FLondon"));
        office.Host.Import("mill-1", Sample.Insulation(new DateTimeOffset(2025, 3, 3, 15, 30, 0, TimeSpan.Zero), 0.2));
        await UploadAsync(manager, "Board,Circuit,Date,R60\nBoard 2,Ring,2025-06-10,0.3\n");
        await office.SettleAsync();

        string Mail(string board) =>
            office.Postbox.Mails.Single(mail => mail.Message.Subject!.Contains($"Insulation – {board}")).Message.TextBody!;
        Assert.Contains($"Since: {inMail}", Mail("Board 1"));
        Assert.Matches("Since: 10 June 2025\r?\n", Mail("Board 2"));
        Assert.DoesNotMatch("(9|11) June", Mail("Board 2"));
        var lastWeek = new LocalTime(TimeZoneInfo.FindSystemTimeZoneById(zone), new DateTimeOffset(2025, 7, 1, 0, 0, 0, default));
        Assert.Equal("Inspect by 10 July 2025", lastWeek.InspectBy(lastWeek.Now.AddDays(9)));
        Assert.Equal("Inspect by 10 July 2025", lastWeek.InspectBy(lastWeek.Now.AddDays(9.5)));

        string report = (await manager.GetAsync("/report?building=Mill")).Html.Text();
        Assert.All(
            [$"({zone})", "Tested on 10 June 2025", $"Tested on {inMail[0]} March"], words => Assert.Contains(words, report));
        Assert.DoesNotMatch(@"(?<!Due since )\b(9|11) June? 2025", report);

        string export = (await manager.GetAsync("/export.csv?building=Mill")).Body;
        using var csv = new CsvReader(new StringReader(export), CultureInfo.InvariantCulture);
        Assert.Equal(
            [("Mill", "Board 1", inExport, zone, "0.2", "MΩ"), ("Mill", "Board 2", "2025-06-10", "", "0.3", "MΩ")],
            csv.GetRecords(new { building = "", board = "", local_time = "", time_zone = "", r60 = "", unit = "" })
                .Select(row => (row.building, row.board, row.local_time, row.time_zone, row.r60, row.unit)));
        Assert.StartsWith("meter,boot,seq,time,kind,circuit,time_estimated,ohm,uncertainty_ohm,", export);

        await UploadAsync(manager, export);
        Assert.Equal(export, (await manager.GetAsync("/export.csv?building=Mill")).Body);
    }

    [Fact]
    public async Task Report_SaysWhatIsNotWatched_AndASilentBuildingDoesNotRankAsSafe()
    {
        await using Office office = await OfficeInAsync("UTC");
        TestHost host = office.Host;
        using Person viewer = await Person.LogInAsync(host, Role.Viewer);
        IEnumerable<Reading> loads = Enumerable.Range(0, 200).Select(step => Sample.Load(host.Now.AddMinutes(-10 * step), 5));
        host.Import("mill-1", [.. Sample.History(host.Now, 60), .. loads]);
        host.Import("mill-2", [.. Sample.History(host.Now, 60), .. loads]);
        office.Hear([1, 2]);
        host.CatchUp();
        double? Risk() => host.Get<BuildingRanking>().WorstFirst([host.Building("Mill")]).Items.SingleOrDefault()?.Risk;
        await Eventually.Holds(() => Risk() == 0);

        Answer report = await viewer.GetAsync("/report?building=Mill");
        Assert.Equal(System.Net.HttpStatusCode.OK, report.Status);
        Assert.Matches("Board 1 Healthy .*Not watched: .*the insulation, which is untested", report.Html.Text());

        await office.SettleAsync(minutes: 180);
        await Eventually.Holds(() => Risk() > 0);

        string ranked = (await viewer.GetAsync("/risk")).Html.All(".ranked li").Single(
            line => line.StartsWith("Mill", StringComparison.Ordinal));
        Assert.DoesNotContain(" 0 a year", ranked);
        Assert.Contains("State of 2 boards unknown", ranked);
    }

    private static string Day(DateTimeOffset time) => time.ToString("d MMMM yyyy", CultureInfo.InvariantCulture);

    private static string Plain(string text) => text.Replace('\u00a0', ' ');

    private static Reading Damp(DateTimeOffset time, string circuit, double megaohm = 5)
    {
        Reading test = Sample.Insulation(time, megaohm, 1.02, 1.03);
        test.Circuit = circuit;
        return test;
    }

    private static async Task<Office> OfficeInAsync(string zone)
    {
        Office office = await Office.StartAsync();
        office.Host.Get<SiteImport>().Run($$"""
            time_zone: {{zone}}
            buildings:
              - { name: Mill, boards: [{ name: Board 1, meter: mill-1 }, { name: Board 2, meter: mill-2 }] }
              - { name: Yard, boards: [{ name: Gate, meter: yard-1 }] }
            """);
        office.MailDuty();
        office.AddWebhook();
        return office;
    }

    private static async Task UploadAsync(Person manager, string table)
    {
        (string name, string token) = await manager.FormTokenAsync();
        using var form = new MultipartFormDataContent
        {
            { new StringContent(token), name },
            { new StringContent("Mill"), "building" },
            { new ByteArrayContent(Encoding.UTF8.GetBytes(table)), "upload", "tests.csv" },
        };
        Answer preview = await manager.SendAsync(HttpMethod.Post, "/import", form);
        Assert.True(preview.Refusal is null, preview.Refusal);
        IEnumerable<(string, string)> held = preview.Html.QuerySelectorAll("main [type=hidden]:not([name^=__])")
            .Select(field => (field.GetAttribute("name")!, field.GetAttribute("value") ?? ""));
        Answer done = await manager.PostAsync("/import", [.. held, ("building", "Mill"), ("confirmed", "true")]);
        Assert.True(done.Location is not null, done.Refusal);
    }
}
