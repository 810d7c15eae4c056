using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using CsvHelper;
using FireRisk.Service.Alerts;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Tests.Access;

public sealed class RouteWalkTests : IAsyncLifetime
{
    // What people change. Estimates are left out, because the host changes them by itself.
    private static readonly string[] FactQueries =
    [
        "SELECT * FROM users", "SELECT id FROM api_tokens", "SELECT * FROM password_links",
        "SELECT id, password_hash FROM meters",
        "SELECT * FROM site", "SELECT * FROM places", "SELECT * FROM placements", "SELECT * FROM place_events",
        "SELECT * FROM withdrawals", "SELECT * FROM visits", "SELECT * FROM alert_events WHERE who IS NOT NULL",
        "SELECT COUNT(*) FROM readings", "SELECT * FROM notification_rules", "SELECT * FROM mail_server",
    ];

    private readonly List<string> _faults = [];
    private TestHost _host = null!;
    private List<Route> _routes = [];
    private Subject _ours = null!;
    private Subject _theirs = null!;
    private Walker _admin = null!;

    public async Task InitializeAsync()
    {
        _host = await Estate.StartAsync(
            settings => settings with { Sections = SettingsSections.Of(("access:proxies", "127.0.0.1")) });
        _routes = Route.Discover(_host);
        _ours = About(Estate.Ours, Estate.OurMeter, Estate.Markup);
        _theirs = About(Estate.Theirs, Estate.TheirMeter, Estate.Hidden);
        _admin = await Walker.StartAsync(_host, Role.Admin);

        Subject About(string building, string meter, string mark) => Subject.Of(
            _host,
            meter,
            _host.Get<UserStore>().Add(new($"Caretaker {mark}", $"{meter}@example.org", Role.Manager, _host.Buildings(building)))
                .Id);
    }

    public async Task DisposeAsync()
    {
        _admin.Dispose();
        await _host.DisposeAsync();
    }

    [Fact]
    public async Task EveryRoute_AsEachRoleAndAsNobody_KeepsToRolesAndBuildings_AndShowsNamesAsText()
    {
        using Walker nobody = await Walker.StartAsync(_host, Role.Nobody);
        using Walker viewer = await Walker.StartAsync(_host, Role.Viewer), manager = await Walker.StartAsync(_host, Role.Manager);
        using Walker ourViewer = await Walker.StartAsync(_host, Role.Viewer, Estate.Ours);
        using Walker ourManager = await Walker.StartAsync(_host, Role.Manager, Estate.Ours);
        Walker[] roles = [nobody, viewer, manager, _admin];
        Assert.Superset(
            new HashSet<string> { "GET /healthz", "POST /meters/{meter} Rotate", "POST /api/v1/alerts/{id:long}/resolve" },
            _routes.Select(route => route.ToString()).ToHashSet());

        foreach (Route route in _routes)
        {
            await ForbiddenRolesAreRefusedAsync(route, roles);
            await (route.Posts ? ForgedPostsAreRefusedAsync(route) : AllowedRolesCanReadAsync(route, roles));
            await OtherBuildingsAreClosedAsync(route, [ourViewer, ourManager]);
        }

        await TheSamePostsWorkForAManagerOfAllAsync(manager);
        await AllowedRolesCanPostAsync(roles);
        Assert.True(_faults.Count == 0, string.Join('\n', _faults));
    }

    private async Task ForbiddenRolesAreRefusedAsync(Route route, Walker[] roles)
    {
        List<(string, string)> form = await FormAsync(route, _ours);
        string before = Facts();
        foreach (Walker walker in roles.Where(walker => Permissions.Forbids(walker.Role, route)))
        {
            Answer answer = await walker.AskAsync(route, _ours, form);
            bool refused = walker.Role > Role.Nobody ? answer.Status == HttpStatusCode.Forbidden
                : route.TakesToken ? answer.Status == HttpStatusCode.Unauthorized
                : answer.AsksToLogIn;
            Expect(refused && Facts() == before, route, walker, answer, "is not refused");
        }
    }

    private async Task AllowedRolesCanReadAsync(Route route, Walker[] roles)
    {
        foreach (Walker walker in roles.Where(walker => Permissions.Allows(walker.Role, route)))
        {
            Answer answer = await walker.AskAsync(route, _ours, []);
            Expect(answer.Status == HttpStatusCode.OK || answer.Location == "/", route, walker, answer, "cannot read");
        }
    }

    private async Task ForgedPostsAreRefusedAsync(Route route)
    {
        string before = Facts();
        Answer answer = await (route.IsPage
            ? _admin.Browser.PostBareAsync(route.Path(_ours))
            : _admin.Browser.PostJsonAsync(route.Path(_ours), Walker.JsonFor(route)));

        // A page's own refusal is also a 400, but has a body.
        bool refused = route.IsPage
            ? answer is { Status: HttpStatusCode.BadRequest, Body: "" }
            : answer.Status == HttpStatusCode.Forbidden;
        Expect(refused && Facts() == before, route, _admin, answer, "may post with a cookie alone");
    }

    private async Task OtherBuildingsAreClosedAsync(Route route, Walker[] limited)
    {
        List<(string, string)> form = await FormAsync(route, _theirs);
        string before = Facts();

        // The posts that a viewer may make are about the user, not about a building.
        foreach (Walker walker in limited.Where(_ => !route.Posts || Permissions.Forbids(Role.Viewer, route)))
        {
            Answer answer = await walker.AskAsync(route, _theirs, form);
            string told = Regex.Replace(answer.Body, $"(Works|Board)( |\\+|%20){Estate.Hidden}|{Estate.TheirMeter}", "(asked)");
            bool closed = !route.NamesItsSubject || answer.Status is HttpStatusCode.NotFound or HttpStatusCode.Forbidden;
            bool untouched = Facts() == before && !told.Contains(Estate.Hidden);
            Expect(closed && untouched, route, walker, answer, "reaches another building");
            if (!route.Posts)
            {
                Answer missing = await walker.AskAsync(route, Subject.Missing, []);
                Expect(answer.Status == missing.Status, route, walker, answer, "can tell that another building exists");
                foreach (string path in (string[])[route.Path(_ours), route.Path(_ours, withQuery: false)])
                {
                    answer = await walker.GetAsync(route, path);
                    Expect(!answer.Body.Contains(Estate.Hidden), route, walker, answer, "is shown another building");
                    bool owed = path.Contains($"/{Estate.OurMeter}") && Permissions.Allows(walker.Role, route);
                    Expect(!owed || answer.Status == HttpStatusCode.OK, route, walker, answer, "cannot read their own board");
                }
            }
        }
    }

    // Otherwise the walk could pass only because its forms are wrong.
    private async Task TheSamePostsWorkForAManagerOfAllAsync(Walker manager)
    {
        HashSet<string> worked = [];
        foreach (Route route in _routes
            .Where(route => Permissions.Forbids(Role.Viewer, route) && Permissions.Allows(Role.Manager, route))
            .Where(route => route.Posts && !route.Ends)
            .OrderBy(route => route.Pattern == "/imports"))
        {
            string before = Facts();
            Answer answer = await manager.AskAsync(route, _theirs, await FormAsync(route, _theirs));
            Expect(!IsRefusal(answer), route, manager, answer, "cannot post a full form");
            worked.Add(Facts() == before ? "" : route.ToString());
        }

        string[] changing =
        [
            "POST /meters/{meter} Rotate", "POST /boards/{board}/visit", "POST /site/building Limits", "POST /site/text",
            "POST /boards/{board}/readings Withdraw", "POST /site/places/{place:long} Rename", "POST /imports",
            "POST /api/v1/boards/{meter}/visits", "POST /api/v1/boards/{meter}/inspections",
            "POST /site/building Address", "POST /alerts/{id:long} Comment", "POST /api/v1/alerts/{id:long}/comment",
        ];
        _faults.AddRange(changing.Except(worked).Select(route => $"{route}: a full form changes nothing"));
    }

    private async Task AllowedRolesCanPostAsync(Walker[] roles)
    {
        foreach (Route route in _routes.Where(route => route.Posts).OrderBy(route => (route.Pattern == "/logout", route.Ends)))
        {
            foreach (Walker walker in roles.Where(walker => Permissions.Allows(walker.Role, route)))
            {
                Answer answer = await walker.AskAsync(route, _ours, []);
                Expect(!IsRefusal(answer) || route.Pattern == "/logout", route, walker, answer, "cannot post");
            }
        }
    }

    // An admin's forms stay empty: they hold servers' addresses, to which nothing may be sent even if a guard fails.
    private async Task<List<(string, string)>> FormAsync(Route route, Subject subject) =>
        route is { Posts: true, IsPage: true } && Permissions.Allows(Role.Manager, route)
            ? await _admin.FormAsync(route, subject)
            : [];

    private static bool IsRefusal(Answer answer) =>
        answer.AsksToLogIn || answer.Status is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden;

    /// <summary>Also holds every answer to the rules that apply to all of them.</summary>
    private void Expect(bool holds, Route route, Walker walker, Answer answer, string otherwise)
    {
        string? fault = !holds ? otherwise
            : answer.Status >= HttpStatusCode.TooManyRequests ? "meets a failure"
            : answer.MediaType == "text/html" && answer.Html.QuerySelector("[data-x]") is not null ? "is sent a name as markup"
            : answer.MediaType == "text/csv" && !KeepsNamesAsText(answer.Body) ? "is sent a name as a formula"
            : null;
        if (fault is not null)
        {
            _faults.Add($"{route}: {walker.Browser.User?.Email ?? "nobody"} {fault} ({answer.Status:D})");
        }
    }

    private static bool KeepsNamesAsText(string csv)
    {
        using var parser = new CsvParser(new StringReader(csv), CultureInfo.InvariantCulture);
        List<string> cells = [];
        while (parser.Read())
        {
            cells.AddRange(parser.Record!);
        }

        return cells.Contains($"'{Estate.OurCircuit}") && !cells.Exists(cell => cell.StartsWith('='));
    }

    private string Facts() =>
        _host.Get<Database>().Read(sql => string.Join('\n', FactQueries.SelectMany(query => sql.Query<object>(query))));
}
