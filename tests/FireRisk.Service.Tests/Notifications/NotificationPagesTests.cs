using System.Collections.Concurrent;
using System.Net;
using FireRisk.Service.Alerts;
using FireRisk.Service.Notifications.Deliveries;
using FireRisk.Service.Notifications.Mail;
using FireRisk.Service.Notifications.Rules;
using FireRisk.Service.People;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace FireRisk.Service.Tests.Notifications;

public class NotificationPagesTests
{
    private static readonly (string, string) Warnings = ("level", "warning");

    [Fact]
    public async Task Admin_SetsMailUp_TestsIt_AndAnAlertLinksBack()
    {
        await using Office office = await Office.StartAsync();
        using Person admin = await Person.LogInAsync(office.Host, Role.Admin);
        Assert.Contains("No rule notifies anybody who can act in Depot, Mill.", await TextAsync(admin, "/"));

        await admin.PostAsync("/notifications/mail-server", MailForm(office, ("password", "wrong")));
        await admin.PostAsync("/notifications/email", ("owner", $"{admin.User.Id}"), Warnings, ("buildings", "Mill"));
        Assert.Contains("refused the user name or password", (await admin.PostAsync("/notifications?handler=Test&id=1")).Refusal);
        Assert.Contains("Wait a few seconds", (await admin.PostAsync("/notifications?handler=Test&id=1")).Refusal);

        await admin.PostAsync("/notifications/mail-server", MailForm(office, ("password", Postbox.Password)));
        await office.SettleAsync(minutes: 1);
        Assert.Equal("/notifications", (await admin.PostAsync("/notifications?handler=Test&id=1")).Location);
        Assert.Equal(["A test from FireRisk"], office.Postbox.SubjectsFor(admin.User.Email));
        Assert.Contains("No rule notifies anybody who can act in Depot.", await TextAsync(admin, "/"));

        Alert alert = office.DampInsulation();
        await office.SettleAsync();
        Assert.Contains($"{office.Host.Http}alerts/{alert.Id}", office.Postbox.Mails[^1].Message.TextBody);
        Assert.Contains($"{admin.User.Name} Sent", await TextAsync(admin, $"/alerts/{alert.Id}"));
    }

    [Fact]
    public async Task MailPassword_LeftEmpty_IsKeptOnlyForTheSameServer()
    {
        await using Office office = await Office.StartAsync(up: false);
        using Person admin = await Person.LogInAsync(office.Host, Role.Admin);

        Assert.Equal("/notifications", (await admin.PostAsync("/notifications/mail-server", MailForm(office))).Location);
        Answer moved = await admin.PostAsync("/notifications/mail-server", MailForm(office, ("host", "localhost")));

        Assert.Contains("needs both", moved.Refusal);
        Assert.Equal(office.Postbox.Server, office.Host.Get<MailServerStore>().Current);
    }

    [Fact]
    public async Task Failures_AreShownUntilRetriedOrDiscarded_AndNoSecretIsShownOrLogged()
    {
        var log = new KeptLog();
        await using Office office =
            await Office.StartAsync(up: false, replace: services => services.AddSingleton<ILoggerProvider>(log));
        using Person admin = await Person.LogInAsync(office.Host, Role.Admin);
        string secret = (await admin.PostAsync(
            "/notifications/webhook", ("name", "Tickets"), ("address", office.Listener.Url), Warnings)).Secret;
        office.MailDuty();
        Alert alert = office.DampInsulation();
        await office.SettleAsync();

        Assert.Contains("2 notifications could not be delivered.", await TextAsync(admin, "/"));
        Assert.Contains("cannot be reached", await TextAsync(admin, "/notifications/deliveries?failing=true"));
        await Eventually.Holds(() => log.Lines.Count(line => line.Contains("was not delivered")) == 2);
        string[] pages = ["", "/deliveries", "/webhook?id=1", "/mail-server"];
        foreach (string path in pages.Select(page => "/notifications" + page).Concat([$"/alerts/{alert.Id}", "/export.csv"]))
        {
            Answer page = await admin.GetAsync(path);
            Assert.Equal(HttpStatusCode.OK, page.Status);
            string shown = WebUtility.HtmlDecode(page.Body) + string.Concat(log.Lines);
            Assert.All([secret, Listener.Token, Postbox.Password], hidden => Assert.DoesNotContain(hidden, shown));
        }

        await office.Listener.StartAsync();
        await admin.PostAsync("/notifications/deliveries?handler=Retry");
        await office.SettleAsync();
        Assert.True(Assert.Single(office.Listener.Calls).IsSignedWith(secret));
        await admin.PostAsync("/notifications/deliveries?handler=Discard");
        Assert.Equal([DeliveryState.Sent, DeliveryState.Withdrawn], office.Deliveries.Select(delivery => delivery.State));
        Assert.DoesNotContain("could not be delivered", await TextAsync(admin, "/"));
    }

    [Fact]
    public async Task Webhook_Edited_KeepsItsAddressAndSecret_UntilANewSecretIsMade()
    {
        await using Office office = await Office.StartAsync();
        using Person admin = await Person.LogInAsync(office.Host, Role.Admin);
        string first = office.AddWebhook().Secret!;

        await admin.PostAsync("/notifications/webhook?id=1", ("name", "<b>Desk</b>"), ("address", ""), ("level", "escalations"));
        await admin.PostAsync("/notifications?handler=Test&id=1");
        string second = (await admin.PostAsync("/notifications/webhook?id=1&handler=Rotate")).Secret;
        await admin.PostAsync("/notifications?handler=Test&id=1");

        Assert.Equal(
            [(true, false), (false, true)],
            office.Listener.Calls.Select(call => (call.IsSignedWith(first), call.IsSignedWith(second))));
        Assert.Matches("<b>Desk</b> webhook to 127.0.0.1:[0-9]+ Escalations only", await TextAsync(admin, "/notifications"));
        await admin.PostAsync("/notifications/webhook?id=1&handler=Remove");
        Assert.Empty(office.Host.Get<RuleStore>().All());
    }

    [Fact]
    public async Task Manager_HasOnlyTheirOwnMail_AndNoWebhook()
    {
        await using Office office = await Office.StartAsync(up: false);
        using Person manager = await Person.LogInAsync(office.Host, Role.Manager, "Depot");
        (long duty, long webhook) = (office.MailDuty().Id, office.AddWebhook().Id);
        office.DampInsulation();
        await office.SettleAsync();

        Answer hook =
            await manager.PostAsync("/notifications/webhook", ("name", "Mine"), ("address", office.Listener.Url), Warnings);
        Assert.Equal(HttpStatusCode.Forbidden, hook.Status);
        Assert.Equal(HttpStatusCode.Forbidden, (await manager.PostAsync("/notifications/mail-server", MailForm(office))).Status);
        string[] foreign = [$"/email?id={duty}", $"/email?id={webhook}&handler=Remove", $"?handler=Test&id={webhook}"];
        foreach (string path in foreign)
        {
            Assert.Equal(HttpStatusCode.NotFound, (await manager.PostAsync("/notifications" + path, Warnings)).Status);
        }

        Assert.NotNull((await manager.PostAsync("/notifications/email", Warnings, ("buildings", "Mill"))).Refusal);
        await manager.PostAsync("/notifications/email", Warnings, ("owner", ""), ("address", "other@example.org"));
        await manager.PostAsync("/notifications/deliveries?handler=Discard");

        Assert.Equal(
            [Office.Duty, office.Listener.Url, manager.User.Email],
            office.Host.Get<RuleStore>().All().Select(rule => rule.Destination));
        Assert.All(office.Deliveries, delivery => Assert.Equal(DeliveryState.Waiting, delivery.State));
        foreach (string path in (string[])["/notifications", "/notifications/email", "/notifications/deliveries"])
        {
            Assert.DoesNotMatch("Mill|duty@|Tickets", await TextAsync(manager, path));
        }
    }

    private static async Task<string> TextAsync(Person person, string path) => string.Join(
        ' ',
        (await person.GetAsync(path)).Html.QuerySelector("main")!.TextContent
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private static (string, string)[] MailForm(Office office, params (string Name, string Value)[] changed)
    {
        MailServer server = office.Postbox.Server;
        (string Name, string Value)[] usual =
        [
            ("host", server.Host), ("port", $"{server.Port}"), ("security", "None"),
            ("username", server.Username!), ("from", server.From),
        ];
        return [.. changed.UnionBy(usual, field => field.Name)];
    }

    private sealed class KeptLog : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = new();

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Lines.Enqueue(formatter(state, exception) + exception);

        public void Dispose()
        {
        }
    }
}
