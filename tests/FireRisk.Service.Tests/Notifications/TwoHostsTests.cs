using FireRisk.Service.Alerts;
using FireRisk.Service.Notifications.Deliveries;
using FireRisk.Service.People;
using FireRisk.Testing.Servers;
using FireRisk.Web;
using Microsoft.Extensions.DependencyInjection;

namespace FireRisk.Service.Tests.Notifications;

[Collection(nameof(OnePostgreSql))]
public class TwoHostsTests(PostgreSql postgres)
{
    private const int Boards = 8;

    [SkippableTheory, BothSetUps]
    public async Task TwoHosts_OnOneDatabase_SendEverythingOnce(SetUp setUp)
    {
        string? database = await postgres.NewDatabaseIfUsedAsync(setUp);
        await using Office office = await Office.StartAsync(up: false, settings => settings with { Postgres = database });
        await using FireRiskHost second = await FireRiskHost.StartAsync(
            office.Host.Settings, services => services.AddSingleton<TimeProvider>(office.Host.Clock));
        office.Describe(("Mill", Boards));
        office.AddUser("admin", Role.Admin);
        office.MailDuty();
        office.AddWebhook();
        office.Hear([1]);

        Alert[] alerts = [.. Enumerable.Range(1, Boards).Select(board => office.FailedInsulation($"mill-{board}"))];
        await office.SettleAsync();
        await office.StartReceiversAsync();
        await office.SettleAsync(minutes: 1);
        office.Workflow.Snooze(alerts[0].Id, "manager", TimeSpan.FromMinutes(60));
        office.Workflow.Resolve(alerts[1].Id, "manager", "Rewired.", byPerson: true);
        await office.SettleAsync();
        await office.SettleAsync(minutes: 60);
        await office.SettleAsync(minutes: 15);

        // Six are escalated, one wakes, one is resolved, and one meter has fallen silent.
        Assert.Equal(
            [("alert.escalated", 6), ("alert.raised", Boards + 1), ("alert.resolved", 1), ("alert.snooze-ended", 1)],
            office.Listener.Calls.CountBy(call => call.Type).Select(count => (count.Key, count.Value)).Order());
        Assert.Equal(Boards + 8, office.Postbox.SubjectsFor(Office.Duty).Count);
        Assert.Equal(6, office.Postbox.SubjectsFor("admin@example.org").Count);
        Assert.Distinct(office.Postbox.Mails.Select(mail => mail.Message.MessageId));
        Assert.Equal(3, office.Host.Get<DeliveryLog>().About(alerts[^1].Id).Count);
    }
}
