using FireRisk.Service.Alerts;
using FireRisk.Service.Evidence;
using FireRisk.Service.Notifications.Rules;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using FireRisk.Service.Tests.Web;
using FireRisk.Testing.Servers;

namespace FireRisk.Service.Tests.Notifications;

/// <summary>An alert stays with somebody who is told of it and can act on it.</summary>
[Collection(nameof(OnePostgreSql))]
public sealed class HandoverTests(PostgreSql postgres)
{
    [SkippableTheory, BothSetUps]
    public async Task RemovedUser_LeavesTheirAlertsToAnother_AndTheirRulesAreNamed(SetUp setUp)
    {
        string? database = await postgres.NewDatabaseIfUsedAsync(setUp);
        await using Office office = await Office.StartAsync(settings: settings => settings with { Postgres = database });
        using Person admin = await Person.LogInAsync(office.Host, Role.Admin);
        (User leaver, User heir) = (office.AddUser("leaver"), office.AddUser("heir", Role.Manager, "Mill"));
        User elsewhere = office.AddUser("elsewhere", Role.Manager, "Depot");
        long alert = office.Workflow.Assign(office.DampInsulation().Id, "admin", "leaver").Id;
        await office.SettleAsync();
        office.Add(new(Channel.Email) { User = leaver });
        office.Add(new(Channel.Webhook) { User = leaver, Name = "Pager", Address = office.Listener.Url });
        string page = $"/users/{leaver.Id}";

        Answer before = await admin.GetAsync(page);
        Assert.All(
            ["Email to leaver", "Webhook to Pager", "1 open alert"], words => Assert.Contains(words, before.Html.Text()));
        Assert.Equal([admin.User.Name, "heir"], before.Html.All("[name=heir] option"));
        Assert.Contains("cannot act", (await admin.PostAsync($"{page}?handler=Remove", ("heir", $"{elsewhere.Id}"))).Refusal);

        await admin.PostAsync($"{page}?handler=Remove", ("heir", $"{heir.Id}"));
        await office.SettleAsync();

        string after = (await admin.GetAsync("/users")).Html.Text();
        Assert.Contains("1 alert went to heir.", after);
        Assert.Contains("ended with them: Email to leaver; Webhook to Pager.", after);
        Assert.Equal(heir.Id, office.Host.Get<AlertQueries>().Find(alert)!.AssigneeId);
        Assert.Equal(["Warning, assigned to heir: Insulation – Board 1, Mill"], office.Postbox.SubjectsFor(heir.Email));

        await admin.PostAsync($"/users/{heir.Id}?handler=Remove");
        Assert.Equal(admin.User.Id, office.Host.Get<AlertQueries>().Find(alert)!.AssigneeId);
    }

    [SkippableTheory, BothSetUps]
    public async Task RenamedUser_KeepsTheirMail_AndIsFoundByTheNewName(SetUp setUp)
    {
        string? database = await postgres.NewDatabaseIfUsedAsync(setUp);
        await using Office office = await Office.StartAsync(settings: settings => settings with { Postgres = database });
        using Person manager = await Person.LogInAsync(office.Host, Role.Manager);
        long his = office.Workflow.Assign(office.DampInsulation().Id, "admin", manager.User.Name).Id;
        long outside = office.Workflow.Assign(office.DampInsulation("mill-2").Id, "admin", "Sparks & Co").Id;
        long nobodys = office.DampInsulation("mill-3").Id;

        office.Host.Get<UserStore>().Change(manager.User.Id, new UserDetails("Caretaker", "caretaker@example.org", Role.Manager));
        office.FailedInsulation();
        await office.SettleAsync();

        Assert.Contains("Now critical: Insulation – Board 1, Mill", office.Postbox.SubjectsFor("caretaker@example.org"));
        Assert.Equal(
            ["Anybody's", "Unassigned", "Mine", "Sparks & Co"],
            (await manager.GetAsync("/alerts")).Html.All("[aria-label='Whose alerts'] a"));
        (string Name, long[] Alerts)[] filters =
            [("caretaker", [his]), ("Sparks & Co", [outside]), ("", [nobodys]), (manager.User.Name, [])];
        foreach ((string name, long[] expected) in filters)
        {
            string query = $"alerts?assignee={Uri.EscapeDataString(name)}";
            Answer page = await manager.GetAsync($"/{query}"), api = await manager.GetAsync($"/api/v1/{query}");
            Assert.Equal(expected, api.Json.EnumerateArray().Select(alert => alert.GetProperty("id").GetInt64()));
            Assert.Equal(
                expected.Select(id => $"/alerts/{id}"),
                page.Html.QuerySelectorAll(".cover").Select(link => link.GetAttribute("href")));
        }
    }

    [Fact]
    public async Task Assigning_SaysWhenNobodyWillBeTold()
    {
        await using Office office = await Office.StartAsync();
        using Person manager = await Person.LogInAsync(office.Host, Role.Manager);
        using Person program = Person.WithToken(office.Host, Role.Manager);
        office.AddUser("elsewhere", Role.Manager, "Depot");
        office.AddUser("onlooker", Role.Viewer);
        office.AddUser("colleague");
        string page = $"/alerts/{office.DampInsulation().Id}";
        async Task<string> CautionAsync(string assignee)
        {
            await manager.PostAsync($"{page}?handler=Assign", ("assignee", assignee));
            return (await manager.GetAsync(page)).Html.Text(".notice.warning");
        }

        Assert.Contains("Nobody is told by FireRisk: Sparks is not a user.", await CautionAsync("Sparks"));
        Assert.Contains("elsewhere cannot see Mill", await CautionAsync("elsewhere"));
        Assert.Contains("as a viewer cannot", await CautionAsync("onlooker"));
        Assert.Equal("", await CautionAsync("Colleague"));
        Assert.Equal("", await CautionAsync(""));
        Answer answer = await program.PostJsonAsync($"/api/v1{page}/assign", """{"assignee":"Sparks"}""");
        Assert.Contains("is not a user", answer.Json.GetProperty("caution").GetString());

        office.AddUser("Sparks");
        Assert.Equal("", await CautionAsync("Sparks"));
        office.Host.Get<Database>().Write(sql => sql.Execute("DELETE FROM mail_server"));
        Assert.Contains("no mail server is set", await CautionAsync("colleague"));
    }

    [Fact]
    public async Task Rule_ForBothAUserAndAnAddress_IsRefused_AndKeepsWhatWasTyped()
    {
        await using Office office = await Office.StartAsync(up: false);
        using Person admin = await Person.LogInAsync(office.Host, Role.Admin);
        User limited = office.AddUser("limited", Role.Manager, "Mill");

        Answer answer = await admin.PostAsync(
            "/notifications/email", ("owner", $"{limited.Id}"), ("address", "home@example.org"), ("level", "warning"));

        Assert.Contains("either limited or the address", answer.Refusal);
        Assert.Equal("home@example.org", answer.Html.QuerySelector("[name=address]")!.GetAttribute("value"));
        Assert.Empty(office.Host.Get<RuleStore>().All());
    }

    [Fact]
    public async Task Danger_ThatOnlyAViewerOrNobodyWouldHearOf_GoesToTheAdmins()
    {
        await using Office office = await Office.StartAsync();
        User admin = office.AddUser("admin", Role.Admin);
        office.Add(new(Channel.Email) { User = office.AddUser("onlooker", Role.Viewer) });
        office.Add(new(Channel.Email) { User = office.AddUser("keeper", Role.Manager, "Depot"), Severity = Severity.Critical });
        Assert.Equal([office.Host.Building("Mill")], office.Host.Get<Coverage>().Unheard());

        office.FailedInsulation();
        await office.SettleAsync();
        office.DampInsulation("depot-1");
        await office.SettleAsync();
        office.FailedInsulation("depot-1");
        await office.SettleAsync();

        Assert.Equal(
            ["Critical: Insulation – Board 1, Mill", "Warning: Insulation – Board 1, Depot"],
            office.Postbox.SubjectsFor(admin.Email));
        Assert.Equal(["Now critical: Insulation – Board 1, Depot"], office.Postbox.SubjectsFor("keeper@example.org"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Critical_SnoozedOrAcknowledged_IsToldAgainWhenItGetsMuchWorse(bool snoozed)
    {
        await using Office office = await Office.StartAsync();
        office.MailDuty();
        office.AddWebhook();

        // At 16 A, 94 mΩ make 24 W, and 496 mΩ make 127 W.
        office.Host.Import("mill-1", Sample.History(office.Host.Now.AddHours(-12), 60, day => day > 50 ? 0.094 : 0));
        Alert alert = Assert.Single(office.Host.Get<AlertQueries>().List(new AlertFilter()).Items);
        Assert.Equal(Severity.Critical, alert.Severity);
        _ = snoozed
            ? office.Workflow.Snooze(alert.Id, "duty", TimeSpan.FromDays(1))
            : office.Workflow.Acknowledge(alert.Id, "duty");
        await office.SettleAsync();

        office.Host.Import(
            "mill-1", Enumerable.Range(0, 24).Select(step => Sample.Loop(office.Host.Now.AddMinutes(-20 * step), 0.946)));
        await office.SettleAsync();

        Assert.Equal(
            ["Critical: Heating joint – Board 1, Mill", "Critical, much worse: Heating joint – Board 1, Mill"],
            office.Postbox.SubjectsFor(Office.Duty));
        Assert.Equal(["alert.raised", "alert.worsened"], office.Listener.Calls.Select(call => call.Type));
        Assert.Equal(AlertState.Open, office.Host.Get<AlertQueries>().Find(alert.Id)!.State);
    }
}
