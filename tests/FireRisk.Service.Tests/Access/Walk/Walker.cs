using AngleSharp.Dom;
using FireRisk.Service.People;
using FireRisk.Web.Access;

namespace FireRisk.Service.Tests.Access;

/// <summary>One role on the walk. It asks pages with a cookie, and the API with a token of the same user.</summary>
internal sealed class Walker(Role role, Person browser, Person program, (string, string) formToken) : IDisposable
{
    public Role Role => role;

    public Person Browser => browser;

    public static async Task<Walker> StartAsync(TestHost host, Role role, params string[] buildings)
    {
        Person browser = role == Role.Nobody ? new Person(host) : await Person.LogInAsync(host, role, buildings);
        var program = new Person(host);
        if (role != Role.Nobody)
        {
            User user = browser.User;
            var marked = new UserDetails($"{user.Name} {Estate.Markup}", user.Email, role, user.Buildings?.ToList());
            host.Get<UserStore>().Change(user.Id, marked);
            program.Headers["Authorization"] =
                "Bearer " + host.Get<ApiTokens>().Create(user.Id, Estate.Markup, role >= Role.Manager, null, role >= Role.Manager);
        }

        // Each comes from an address of its own, so that together they do not reach the limit on password attempts.
        browser.Headers["X-Forwarded-For"] = $"192.0.2.{browser.User?.Id ?? 0}";
        return new Walker(role, browser, program, await browser.FormTokenAsync());
    }

    public Task<Answer> GetAsync(Route route, string path) => (route.TakesToken ? program : browser).GetAsync(path);

    public Task<Answer> AskAsync(Route route, Subject subject, IEnumerable<(string, string)> form) =>
        !route.Posts ? GetAsync(route, route.Path(subject))
        : route.TakesToken ? program.PostJsonAsync(route.Path(subject), JsonFor(route))
        : browser.PostBareAsync(route.Path(subject), [.. form, formToken]);

    /// <summary>Every field of the route's form, or else of its page, filled in so that only a guard would stop it.</summary>
    public async Task<List<(string, string)>> FormAsync(Route route, Subject subject)
    {
        Answer page = await GetAsync(route, (route with { Handler = null }).Path(subject));
        IParentNode form = page.Html.QuerySelector($"main form[action$='handler={route.Handler}']")
            ?? page.Html.QuerySelector("main") ?? (IParentNode)page.Html;
        return
        [
            .. form.QuerySelectorAll(":is(input, select, textarea, button)[name]:not([name^=__]):not([type=file])")
                .DistinctBy(field => field.GetAttribute("name"))
                .Select(field => (field.GetAttribute("name")!, ValueOf(field, subject))),
        ];
    }

    public void Dispose()
    {
        browser.Dispose();
        program.Dispose();
    }

    private static string ValueOf(IElement field, Subject subject)
    {
        string? shown = field.LocalName switch
        {
            "select" => field.QuerySelector("option")?.GetAttribute("value") ?? field.QuerySelector("option")?.TextContent,
            "textarea" => field.TextContent,
            _ => field.GetAttribute("value"),
        };
        if (string.IsNullOrEmpty(shown))
        {
            shown = field.Matches("textarea, [required], [type=number][placeholder]") ? "2" : "";
        }

        return subject.Fields.GetValueOrDefault(field.GetAttribute("name")!) ?? shown;
    }

    public static string JsonFor(Route route) => route.Pattern.Split('/')[^1] switch
    {
        "assign" => """{"assignee":"Duty electrician"}""",
        "comment" => """{"text":"Seen"}""",
        "snooze" => """{"minutes":60}""",
        "visits" => """{"circuit":"main","kind":"inspection","time":"2025-03-14T10:00:00Z"}""",
        "inspections" => """{"time":"2025-03-14T10:00:00Z","circuits":[{"circuit":"Ring","zs":"0.43"}]}""",
        _ => "{}",
    };
}
