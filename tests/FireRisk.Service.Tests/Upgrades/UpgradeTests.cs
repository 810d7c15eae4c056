using System.Net;
using System.Text.Json.Nodes;
using FireRisk.Protocol;
using FireRisk.Service.Alerts;
using FireRisk.Service.Evidence;
using FireRisk.Service.Storage;
using FireRisk.Testing.Servers;

namespace FireRisk.Service.Tests.Upgrades;

/// <summary>The expected values are what the program of release 0.1.0 said: see <see cref="Release010"/>.</summary>
[Collection(nameof(OnePostgreSql))]
public class UpgradeTests(PostgreSql postgres)
{
    private const long FailedSockets = 10, DampLights = 11, FailedThenDampPorch = 16, FailedSocketsRespelt = 25, CooledJoint = 5;

    private static readonly JsonObject Answers = Release010.Json("answers.json");

    /// <summary>A far-end meter's named circuit belongs to the board, and an outage to no one board.</summary>
    private static readonly string[] Intended =
    [
        "admin /alerts[27].board: \"Flat 1\" is now \"Cedar Court\"",
        "admin /alerts?meter=c-1[27].board: \"Flat 1\" is now \"Cedar Court\"",
        "admin /boards/a-intake/circuits[LANDING] is new",
        "admin /boards/a-stairs/circuits[LANDING] is there 0 times",
    ];

    private static readonly string[] Pages =
    [
        "/", "/alerts", "/alerts?resolved=true&building=Alder%20House", "/alerts/2", "/password", "/tokens", "/users",
        "/add-user", "/users/4", "/notifications", "/notifications/mail-server", "/notifications/deliveries",
        "/notifications/webhook?id=5",
        "/notifications/email?id=3", "/risk", "/import", "/home-assistant", "/buildings", "/building?name=Alder%20House",
        "/building?name=Unassigned", "/export.csv?meter=a-1", "/export.csv?building=Alder%20House",
        "/report?building=Alder%20House", "/site", "/site/text", "/site/building?name=Alder%20House",
        "/site/circuit?building=Alder%20House&board=Flat%201&circuit=lights", "/boards", "/boards/a-1", "/boards/a-stairs",
        "/boards/spare", "/boards/gorse-lane-flat-1", "/boards/a-1/visit?circuit=lights", "/add-meter", "/set-aside", "/meters",
        "/meters/a-1", "/meters/a-1/calibrations", "/healthz",
    ];

    [SkippableTheory]
    [InlineData(Way.SqliteInPlace)]
    [InlineData(Way.PostgreSqlInPlace)]
    [InlineData(Way.RestoredToPostgreSql)]
    public async Task Upgrade_GivesTheSameFacts_AndTellsNobodyAnythingNew(Way way)
    {
        await using UpgradedHost upgraded = await UpgradedHost.StartAsync(way, postgres);

        await AssertSameAnswersAsync(upgraded, Answers);
        await AssertSameExportAsync(upgraded);

        // By now the meters have had their time to reconnect, and the gathered notifications are due.
        upgraded.Clock.Advance(TimeSpan.FromMinutes(16));
        upgraded.Host.CatchUp();
        await AssertSameAnswersAsync(
            upgraded, Answers.Where(answer => answer.Key.StartsWith("admin /alerts", StringComparison.Ordinal)));
        await AssertOnlyTheWaitingAreSentAsync(upgraded);
    }

    [SkippableTheory]
    [InlineData(Way.SqliteInPlace)]
    [InlineData(Way.PostgreSqlInPlace)]
    public async Task AfterTheUpgrade_NewEvidenceSettlesTheOldAlerts(Way way)
    {
        await using UpgradedHost upgraded = await UpgradedHost.StartAsync(way, postgres);
        TestHost host = upgraded.Host;
        upgraded.Clock.Advance(TimeSpan.FromMinutes(1));
        DateTimeOffset now = upgraded.Clock.GetUtcNow();
        using TestMeter flat = await upgraded.ConnectAsync("a-2"), dismissed = await upgraded.ConnectAsync("h-dismissed");
        Reading sockets = Sample.Insulation(now, 200), lights = Sample.Insulation(now, 200);
        (sockets.Circuit, lights.Circuit) = ("SOCKETS", "lights");
        long faulty = host.BoardOf("d-faulty");
        long porch = host.Get<AlertQueries>().Find(FailedThenDampPorch)!.PlaceId;

        await flat.DeliverAsync(new List<Reading> { sockets, lights }.OfBoot(8));
        await dismissed.DeliverAsync(new List<Reading> { Sample.Loop(now, 0.49) }.OfBoot(8));
        host.Running.Visit("d-cooled", now, VisitKind.Repair);
        host.Get<VisitDesk>().Record(
            new Visit { BoardId = faulty, PlaceId = porch, Time = now, Kind = VisitKind.Rewiring, Who = "Admin", Note = "" });
        host.CatchUp();

        AlertQueries alerts = host.Get<AlertQueries>();
        Assert.All(
            [FailedSockets, FailedSocketsRespelt, DampLights, FailedThenDampPorch, CooledJoint],
            id => Assert.Equal(AlertState.Resolved, alerts.Find(id)!.State));
        Alert back = Assert.Single(alerts.List(new AlertFilter { Meter = "h-dismissed" }).Items);
        Assert.Equal((28, "contact-growth"), (back.Id, back.Kind));
    }

    [Fact]
    public async Task AfterTheUpgrade_EveryRouteFieldAndMetricIsThere()
    {
        await using UpgradedHost upgraded = await UpgradedHost.StartAsync(Way.SqliteInPlace, postgres);
        using Person program = upgraded.As("admin");

        // A browser would drop a cookie that has the old clock's dates.
        upgraded.Clock.SetUtcNow(new[] { DateTimeOffset.UtcNow, upgraded.Clock.GetUtcNow() }.Max());
        using var admin = new Person(upgraded.Host);
        Assert.Equal("/", (await admin.LogInAsync("admin@example.org", (string)UpgradedHost.Logins["password"]!)).Location);

        Dictionary<string, string> pages = [];
        foreach (string page in Pages)
        {
            Answer answer = await admin.GetAsync(page);
            answer = answer.Location is { } moved && !answer.AsksToLogIn ? await admin.GetAsync(moved) : answer;
            Assert.True(answer.Status == HttpStatusCode.OK, $"{page}: {answer.Status}");
            pages[page] = answer.Body;
        }

        string[] comments =
        [
            "The estate, as surveyed in 2025.", "agreed with the insurer", "The oldest block.", "on the top landing.",
            "aluminium until 2019", "the tenant refuses a meter", "on order", "Ask the caretaker before changing any of this.",
        ];
        Assert.All(comments, comment => Assert.Contains(comment, pages["/site/text"]));
        Assert.Contains("duty electrician", pages["/meters/a-1/calibrations"]);
        Assert.Contains("microOhm", pages["/set-aside"]);
        Assert.Empty(Surface(Release010.Json("openapi.json")).Except(Surface(await upgraded.AskAsync("/openapi.json"))));
        Assert.Empty(Metrics(Release010.Text("metrics.txt")).Except(Metrics((await program.GetAsync("/metrics")).Body)));

        static IEnumerable<string> Metrics(string text) => text.Split('\n')
            .Where(line => line.StartsWith("firerisk_", StringComparison.Ordinal)).Select(line => line.Split(' ')[0]);
    }

    private static IEnumerable<string> Surface(JsonNode api)
    {
        foreach ((string route, JsonNode? methods) in api["paths"]!.AsObject())
        {
            foreach ((string method, JsonNode? call) in methods!.AsObject())
            {
                yield return $"{method} {route} {call!["operationId"]}";
                foreach (JsonNode? parameter in call["parameters"]?.AsArray() ?? [])
                {
                    yield return $"{method} {route} {parameter!["name"]}";
                }
            }
        }

        foreach ((string name, JsonNode? schema) in api["components"]!["schemas"]!.AsObject())
        {
            IEnumerable<string> fields = (schema!["properties"]?.AsObject() ?? []).Select(field => field.Key);
            foreach (string member in fields.Concat((schema["enum"]?.AsArray() ?? []).Select(value => $"{value}")))
            {
                yield return $"{name}.{member}";
            }
        }
    }

    private static async Task AssertSameAnswersAsync(UpgradedHost upgraded, IEnumerable<KeyValuePair<string, JsonNode?>> answers)
    {
        await Eventually.Holds(
            () => !upgraded.Host.Get<Database>().Read(sql => sql.Any("FROM building_figures WHERE assessed = 0")));
        var facts = new SameFacts();
        foreach ((string question, JsonNode? was) in answers)
        {
            string[] userAndRoute = question.Split(' ');
            facts.Compare(question, was, await upgraded.AskAsync(userAndRoute[1], userAndRoute[0]));
        }

        string[] unintended = [.. facts.Differences.Except(Intended)];
        Assert.True(unintended is [], string.Join('\n', unintended.Take(40)));
    }

    private static async Task AssertSameExportAsync(UpgradedHost upgraded)
    {
        using var export = new StringWriter();
        await upgraded.Host.Get<ReadingExport>().WriteAsync(export, new ExportFilter(), default);
        string released = Release010.Text("export.csv");
        int columns = released.Split('\n')[0].Split(',').Length;

        Assert.Equal(Rows(released), Rows(export.ToString()));

        // Columns may be added at the end, and circuits have the site's spelling.
        List<string> Rows(string csv) =>
            [.. csv.ToUpperInvariant().Split('\n').Select(row => string.Join(',', row.Split(',').Take(columns))).Order()];
    }

    private static async Task AssertOnlyTheWaitingAreSentAsync(UpgradedHost upgraded)
    {
        await Eventually.Holds(() => !upgraded.Host.Get<Database>().Read(sql =>
            sql.Any("FROM deliveries WHERE state = 0")
            || sql.Any("FROM alert_events WHERE id > (SELECT last_event FROM notification_state)")));

        Assert.Equal(["alder@example.org", "duty@example.org"], upgraded.Postbox.Mails.Select(mail => mail.To).Order());
        Assert.Equal(
            [23, 26, 27],
            upgraded.Webhook.Calls.Select(call => call.Json.GetProperty("alerts")[0].GetProperty("id").GetInt32()).Order());
        Assert.All(upgraded.Webhook.Calls, call => Assert.True(call.IsSignedWith((string)UpgradedHost.Logins["webhookSecret"]!)));
    }
}
