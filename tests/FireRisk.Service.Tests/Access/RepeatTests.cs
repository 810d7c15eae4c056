using System.Net;
using System.Text;
using FireRisk.Service.Alerts;
using FireRisk.Service.Evidence;
using FireRisk.Service.Notifications.Rules;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using FireRisk.Service.Tests.Notifications;
using FireRisk.Testing.Servers;
using FireRisk.Web;
using FireRisk.Web.Access;
using Microsoft.Extensions.DependencyInjection;

namespace FireRisk.Service.Tests.Access;

/// <summary>A double click or a reload sends the very same form again.</summary>
[Collection(nameof(OnePostgreSql))]
public sealed class RepeatTests(PostgreSql postgres)
{
    [SkippableTheory, BothSetUps]
    public async Task Form_SentToTwoHostsAtOnce_IsDoneOnce_AndBothGiveTheSameAnswer(SetUp setUp)
    {
        string? database = await postgres.NewDatabaseIfUsedAsync(setUp);
        await using Office office = await Office.StartAsync(up: false, settings => settings with { Postgres = database });
        TestHost host = office.Host;
        using Person admin = await Person.LogInAsync(host, Role.Admin);
        await using FireRiskHost second =
            await FireRiskHost.StartAsync(host.Settings, services => services.AddSingleton<TimeProvider>(host.Clock));
        using var twin = new Person(() => second.Http, admin.Cookies);
        long alert = office.DampInsulation().Id;
        long user = office.AddUser("invited").Id;

        async Task<Answer> ThriceAsync(string path, params (string, string)[] fields)
        {
            (string, string)[] form = [.. fields, await admin.FormTokenAsync()];
            Answer[] answers = await Task.WhenAll(admin.PostBareAsync(path, form), twin.PostBareAsync(path, form));
            Answer reloaded = await admin.PostBareAsync(path, form);
            Assert.True(reloaded.Status < HttpStatusCode.BadRequest, $"{path}: {reloaded.Status} {reloaded.Refusal}");
            Assert.All(answers, answer => Assert.Equal((reloaded.Location, reloaded.Body), (answer.Location, answer.Body)));
            return reloaded;
        }

        await ThriceAsync($"/alerts/{alert}?handler=Comment", ("comment", "Booked"));
        Assert.Single(host.Get<AlertQueries>().Events(alert), line => line.Type == AlertEvent.Commented);

        string token = (await ThriceAsync("/tokens", ("name", "Desk"))).Secret;
        Assert.NotNull(host.Get<ApiTokens>().Use(token));

        Answer hook = await ThriceAsync(
            "/notifications/webhook", ("name", "Desk"), ("address", office.Listener.Url), ("level", "warning"));
        Assert.Equal(hook.Secret, Assert.Single(host.Get<RuleStore>().All()).Secret);

        string link = (await ThriceAsync($"/users/{user}?handler=Link")).Secret;
        Assert.Equal(user, host.Get<PasswordLinks>().UserOf(link.Split('=')[1])?.Id);

        await ThriceAsync("/add-meter", ("meter", "spare"), ("building", "Mill"), ("board", "Spare"));
        await ThriceAsync("/meters/spare?handler=Rotate");

        List<byte[]> kept = host.Get<Database>().Read(sql =>
            sql.Query<byte[]>("SELECT answer FROM posts WHERE answer IS NOT NULL"));
        Assert.NotEmpty(kept);
        Assert.All(kept, answer => Assert.DoesNotContain("Status", Encoding.Latin1.GetString(answer)));
    }

    [Fact]
    public async Task Visit_ClickedTwice_IsRecordedOnce_ButTheSameOnANewPageIsAnother()
    {
        await using Office office = await Office.StartAsync(up: false);
        using Person manager = await Person.LogInAsync(office.Host, Role.Manager);
        const string Page = "/boards/mill-1/visit";
        foreach (int expected in (int[])[1, 2])
        {
            var form = (AngleSharp.Html.Dom.IHtmlFormElement)(await manager.GetAsync(Page)).Html.QuerySelector("main form")!;
            (string, string)[] fields =
            [
                .. form.QuerySelectorAll("input[name], select[name]").DistinctBy(field => field.GetAttribute("name"))
                .Select(field =>
                    (field.GetAttribute("name")!, (field.QuerySelector("option") ?? field).GetAttribute("value") ?? "")),
            ];

            await Task.WhenAll(manager.PostBareAsync(Page, fields), manager.PostBareAsync(Page, fields));

            Assert.Equal(expected, office.Host.Get<VisitLog>().Of(office.Host.BoardOf("mill-1")).Count);
        }
    }

    [Fact]
    public async Task Secret_ReloadedLater_IsNeitherShownNorMadeAgain()
    {
        await using TestHost host = await TestHost.StartAsync();
        using Person admin = await Person.LogInAsync(host, Role.Admin);
        string page = $"/users/{admin.User.Id}";
        (string, string) form = await admin.FormTokenAsync();
        string link = (await admin.PostBareAsync($"{page}?handler=Link", form)).Secret;

        host.Clock.Advance(TimeSpan.FromMinutes(6));
        await host.RestartAsync();
        admin.Headers["Referer"] = new Uri(host.Http, page).AbsoluteUri;

        Assert.Equal(page, (await admin.PostBareAsync($"{page}?handler=Link", form)).Location);
        Assert.Contains("nothing was done a second time", (await admin.GetAsync(page)).Body);
        Assert.NotNull(host.Get<PasswordLinks>().UserOf(link.Split('=')[1]));
    }

    [Fact]
    public async Task Form_ThatWasRefused_CanBeSentAgain()
    {
        await using TestHost host = await TestHost.StartAsync();
        using Person admin = await Person.LogInAsync(host, Role.Admin);
        ApiTokens tokens = host.Get<ApiTokens>();
        tokens.Create(admin.User.Id, "Desk");
        (string, string)[] form = [("name", "Desk"), await admin.FormTokenAsync()];

        Assert.Contains("already a token", (await admin.PostBareAsync("/tokens", form)).Refusal);
        tokens.Revoke(admin.User.Id, tokens.Of(admin.User.Id)[0].Id);

        Assert.NotNull(tokens.Use((await admin.PostBareAsync("/tokens", form)).Secret));
    }

    [Fact]
    public async Task Password_ChosenWithADoubleClick_LogsInThoughTheFirstAnswerIsLost()
    {
        await using TestHost host = await TestHost.StartAsync();
        User user = host.Get<UserStore>().Add(new UserDetails("New", "new@example.org", Role.Viewer));
        string link = host.Get<PasswordLinks>().For(user.Id);
        using Person first = new(host), second = new(host);
        (string, string)[] form = [("password", Person.Password), await first.FormTokenAsync()];
        second.Cookies.Add(first.Cookies.GetAllCookies());

        await first.PostBareAsync(link, form);
        await second.PostBareAsync(link, form);

        Assert.Contains("Your password is set.", (await second.GetAsync("/")).Body);
    }
}
