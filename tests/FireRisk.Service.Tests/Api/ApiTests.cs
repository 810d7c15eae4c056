using System.Net;
using System.Text.Json;
using FireRisk.Protocol;
using FireRisk.Service.Assessments;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Tests.Api;

public sealed class ApiTests : IAsyncLifetime
{
    private const string Readings = $"meters/{Estate.OurMeter}/readings";

    private TestHost _host = null!;
    private Person _program = null!;

    public async Task InitializeAsync()
    {
        _host = await Estate.StartAsync();
        _program = Person.WithToken(_host, Role.Manager);
    }

    public async Task DisposeAsync()
    {
        _program.Dispose();
        await _host.DisposeAsync();
    }

    [Fact]
    public async Task Lists_FollowedByTheirLinks_GiveEveryItemOnce()
    {
        _host.Get<MeterRegistry>().Add("Z", "a", "b_1");
        _host.CatchUp();
        (string List, int Limit, int Count)[] lists =
        [
            ("meters?", 2, 5), ("boards?", 2, 5), ("buildings?", 1, 3), ("alerts?", 3, 4),
            ("alerts?meter=ours&state=unresolved&", 1, 2),
            ("alerts?state=resolved&", 1, 0), ("meters?building=Unassigned&", 3, 3), ("boards?search=works+lane&", 1, 1),
            ($"alerts/{Estate.AlertOf(_host, Estate.OurMeter).Id}/events?", 2, 3),
            ("boards/ours/circuits?", 1, 2), ("boards/ours/visits?", 1, 1),
            ($"{Readings}?", 360, (90 * 12) + 1), ($"{Readings}?kind=insulation&", 1, 1),
            ($"{Readings}?from={_host.Now.AddDays(-1):s}&before={_host.Now.AddHours(2):s}%2B02:00&", 5, 12),
        ];

        foreach ((string list, int limit, int count) in lists)
        {
            List<string> items = [];
            int pages = 0;
            for (string? next = $"/api/v1/{list}limit={limit}"; next is not null; pages++)
            {
                Answer page = await _program.GetAsync(next);
                items.AddRange(page.Json.EnumerateArray().Select(item => item.GetRawText()));
                next = page.Headers.TryGetValues("Link", out IEnumerable<string>? link) ? link.Single().Split('<', '>')[1] : null;
            }

            Assert.Equal((list, count, count), (list, items.Count, items.Distinct().Count()));
            Assert.Equal(Math.Max(1, (count + limit - 1) / limit), pages);
        }
    }

    [Fact]
    public async Task Circuits_GiveTheJointAndTheInsulation_AndNullForWhatIsUnknown()
    {
        _host.Import("new", Sample.Loop(_host.Now, 0.5));

        JsonElement circuits = await GetAsync("boards/ours/circuits");
        JsonElement learning = (await GetAsync("boards/new/circuits"))[0];

        // The sample's joint has grown by 50 mΩ on a loop of 0.45 Ω, and 16 A make that 12.8 W.
        JsonElement contacts = circuits[0].GetProperty("contacts");
        Assert.Equal(0.45, contacts.GetProperty("baselineOhm").GetDouble(), 0.005);
        Assert.Equal(12.8, contacts.GetProperty("watts").GetDouble(), 1.5);
        Assert.Equal(Estate.OurCircuit, circuits[1].GetProperty("name").GetString());
        Assert.Equal("0.1 failed", Fields(circuits[1].GetProperty("insulation"), "megaohm", "verdict"));
        Assert.Equal(3.2, circuits[1].GetProperty("insulation").GetProperty("kPol").GetDouble(), 1e-9);
        Assert.Equal("learning null null", Fields(learning, "condition", "contacts", "insulation"));
        Assert.Equal("null null null", Fields(await GetAsync("meters/new"), "selfTestPassed", "outbox", "lastSeen"));
    }

    [Fact]
    public async Task Readings_AreInOhmsMegaohmsAndAmps_AndMarkALowerBound()
    {
        Reading test = Sample.Insulation(_host.Now.AddHours(-2), 500);
        test.OverRange = OverRange.R600;
        _host.Import("new", Sample.Loop(_host.Now.AddHours(-3), 0.4512), test, Sample.Load(_host.Now.AddHours(-1), 18.5));

        JsonElement readings = await GetAsync("meters/new/readings");

        Assert.Equal($"{_host.Now.AddHours(-3):s}Z loop 20", Fields(readings[0], "time", "kind", "celsius"));
        Assert.Equal("0.4512 null", Fields(readings[0].GetProperty("loop"), "ohm", "uncertaintyOhm"));
        Assert.Equal(
            """null {"megaohm":500,"overRange":false} {"megaohm":1600,"overRange":true}""",
            Fields(readings[1].GetProperty("insulation"), "r30", "r60", "r600"));
        Assert.Equal("600 18.5", Fields(readings[2].GetProperty("load"), "overloadSeconds", "meanAmps"));
    }

    [Fact]
    public async Task Steps_AreRecordedAsAProgramsOwn_AndCannotCloseAHeatingAlert()
    {
        string alert = $"alerts/{Estate.AlertOf(_host, Estate.OurMeter, AlertKind.Insulation).Id}";
        string heating = $"alerts/{Estate.AlertOf(_host, Estate.OurMeter).Id}";
        async Task<JsonElement> Post(string path, string json) => (await _program.PostJsonAsync($"/api/v1/{path}", json)).Json;

        Assert.Contains("worsened", Fields(await Post($"{alert}/acknowledge", """{"seen":"advisory"}"""), "detail"));
        Answer withNoBody = await _program.SendAsync(HttpMethod.Post, $"/api/v1/{alert}/acknowledge");
        Assert.Equal("acknowledged", Fields(withNoBody.Json, "state"));
        Assert.Equal("Electrician", Fields(await Post($"{alert}/assign", """{"assignee":"Electrician"}"""), "assignee"));
        Assert.Equal(
            $"snoozed {_host.Now.AddMinutes(90):s}Z",
            Fields(await Post($"{alert}/snooze", """{"minutes":90}"""), "state", "snoozedUntil"));
        Assert.Equal("resolved", Fields(await Post($"{alert}/resolve", """{"note":"Cable dried"}"""), "state"));
        Assert.Equal(
            $"resolved {_program.User.Name} (API) Cable dried",
            Fields((await GetAsync($"{alert}/events"))[4], "type", "who", "note"));

        Assert.Contains("only by a person", Fields(await Post($"{heating}/resolve", """{"note":"Tightened"}"""), "detail"));
        Assert.Equal("open", Fields(await GetAsync(heating), "state"));
    }

    [Fact]
    public async Task BadRequests_GetAProblemThatNamesTheCause()
    {
        (string Path, string? Body, int Status, string Cause)[] requests =
        [
            ("meters?limit=0", null, 400, "from 1 to 5000"), ("meters?limit=5001", null, 400, "from 1 to 5000"),
            ("meters?limit=many", null, 400, "limit"), ("alerts?cursor=x", null, 400, "cursor"),
            ("boards?cursor=-1", null, 400, "cursor"),
            ("boards?cursor=2147483647", null, 400, "cursor"), ($"{Readings}?cursor=1.2", null, 400, "cursor"),
            ("alerts?state=closed", null, 400, "unresolved"), ("alerts?meter=%00", null, 400, "NUL"),
            ($"{Readings}?kind=1", null, 400, "loop, insulation or load"),
            ($"{Readings}?from=03/04/2025", null, 400, "2026-03-31"),
            ("meters/none", null, 404, "no such meter"), ("alerts/99", null, 404, "no such alert"),
            ("risk/assessment?building=None", null, 404, "no such building"),
            ("risk/assessment", null, 400, "building"), ("nothing", null, 404, "no such route"),
            ("alerts/1/comment", "{", 400, "not JSON"), ("alerts/1/comment", """{"txt":"a"}""", 400, "$.txt"),
            ("alerts/1/comment", """{"text":null}""", 400, "Write a comment"), ("alerts/1/assign", "{}", 400, "lacks"),
            ("alerts/1/acknowledge", """{"seen":3}""", 400, "$.seen"),
            ("alerts/1/snooze", """{"minutes":2147483647}""", 400, "24 hours"),
            ("alerts/1/comment", $$"""{"text":"{{new string('a', 70_000)}}"}""", 413, "too large"),
        ];

        foreach ((string path, string? body, int status, string cause) in requests)
        {
            string route = $"/api/v1/{path}";
            Answer answer = await (body is null ? _program.GetAsync(route) : _program.PostJsonAsync(route, body));
            Assert.Equal((path, status, "application/problem+json"), (path, (int)answer.Status, answer.MediaType));
            Assert.Contains(cause, Fields(answer.Json, "detail"), StringComparison.OrdinalIgnoreCase);
        }

        Assert.Contains("application/json", (await _program.PostBareAsync("/api/v1/alerts/1/comment", ("text", "a"))).Body);
    }

    [Fact]
    public async Task Risk_RanksTheBuildingsByTheirAssessments()
    {
        _host.Get<Database>().Write(sql => Places.BuildingNames(sql).Keys.ToList().ForEach(id => BuildingRanking.Want(sql, id)));
        await Eventually.Holds(() => !_host.Get<BuildingRanking>().Step());

        JsonElement worst = (await GetAsync("risk"))[0];
        JsonElement assessment = await GetAsync($"risk/assessment?building={Uri.EscapeDataString(Fields(worst, "building"))}");

        Assert.Equal(Fields(worst, "building", "risk", "assumedShare"), Fields(assessment, "name", "risk", "assumedShare"));
        Assert.EndsWith(Fields(assessment.GetProperty("remedies")[0], "action"), Fields(worst, "remedy"));
        Assert.InRange(assessment.GetProperty("risk").GetDouble(), double.Epsilon, 1);
    }

    [Fact]
    public async Task Requests_PastTheLimitOfOneUser_AreRefusedForThatUserOnly()
    {
        using Person other = Person.WithToken(_host, Role.Viewer);
        int answered = 0;

        await Eventually.Holds(async () =>
        {
            Answer[] answers = await Task.WhenAll(Enumerable.Range(0, 100).Select(_ => _program.GetAsync("/api/v1/boards/ours")));
            answered += answers.Count(answer => answer.Status == HttpStatusCode.OK);
            return answers.Any(answer => answer.Status == HttpStatusCode.TooManyRequests);
        });

        Assert.InRange(answered, 1200, 2400);
        Assert.Equal(HttpStatusCode.OK, (await other.GetAsync("/api/v1/boards/ours")).Status);
    }

    private static string Fields(JsonElement item, params string[] names) => string.Join(' ', names
        .Select(item.GetProperty)
        .Select(field => field.ValueKind == JsonValueKind.String ? field.GetString() : field.GetRawText()));

    private async Task<JsonElement> GetAsync(string path)
    {
        Answer answer = await _program.GetAsync($"/api/v1/{path}");
        Assert.True(answer.Status == HttpStatusCode.OK, $"{path}: {answer.Status} {answer.Body}");
        return answer.Json;
    }
}
