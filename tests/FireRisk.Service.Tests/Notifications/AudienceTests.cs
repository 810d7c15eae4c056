using FireRisk.Service.Alerts;
using FireRisk.Service.Evidence;
using FireRisk.Service.Notifications;
using FireRisk.Service.Notifications.Deliveries;
using FireRisk.Service.Notifications.Rules;
using FireRisk.Service.People;

namespace FireRisk.Service.Tests.Notifications;

/// <summary>Who is told of what, and when.</summary>
public class AudienceTests
{
    private const string Warning = "Warning: Insulation – Board 1, Mill";
    private const string Critical = "Critical: Insulation – Board 1, Mill";
    private const string Worsened = "Now critical: Insulation – Board 1, Mill";
    private const string Escalated = "Critical, not acknowledged: Insulation – Board 1, Mill";

    [Fact]
    public async Task Rules_ChooseByUserBuildingAndSeverity_AndWorseningIsToldAgain()
    {
        await using Office office = await Office.StartAsync();
        User all = office.AddUser("all");
        office.Add(new(Channel.Email) { User = all });
        office.Add(new(Channel.Email) { User = all, Buildings = new HashSet<long> { office.Host.Building("Mill") } });
        office.Add(new(Channel.Email) { User = office.AddUser("critical"), Severity = Severity.Critical });
        office.Add(new(Channel.Email)
        {
            User = office.AddUser("chose-depot"),
            Buildings = new HashSet<long> { office.Host.Building("Depot") }
        });
        office.Add(new(Channel.Email) { User = office.AddUser("limited-to-depot", Role.Viewer, "Depot") });
        office.AddUser("no-rule", Role.Admin);

        Alert alert = office.DampInsulation();
        await office.SettleAsync();
        office.Workflow.Acknowledge(alert.Id, "all");
        office.FailedInsulation();
        await office.SettleAsync();

        Assert.Equal([Warning, Worsened], office.Postbox.SubjectsFor("all@example.org"));
        Assert.Equal([Worsened], office.Postbox.SubjectsFor("critical@example.org"));
        Assert.Equal(3, office.Postbox.Mails.Count);
    }

    [Fact]
    public async Task Critical_Unacknowledged_ReachesDeputiesAndAdmins_UntilItIsAcknowledged()
    {
        await using Office office = await Office.StartAsync();
        office.MailDuty();
        office.Add(new(Channel.Email) { User = office.AddUser("deputy"), EscalationsOnly = true });
        office.AddUser("admin", Role.Admin);
        office.DampInsulation("depot-1");
        Alert alert = office.FailedInsulation();
        await office.SettleAsync();

        await office.SettleAsync(minutes: 29);
        office.Workflow.Comment(alert.Id, "manager", "A comment is no acknowledgement.");
        Assert.Equal(2, office.Postbox.Mails.Count);
        await office.SettleAsync(minutes: 1);
        Assert.All([Office.Duty, "deputy@example.org", "admin@example.org"], to =>
            Assert.Equal(Escalated, office.Postbox.SubjectsFor(to)[^1]));

        await office.SettleAsync(minutes: 239);
        Assert.Equal(5, office.Postbox.Mails.Count);
        await office.SettleAsync(minutes: 1);
        Assert.Equal([Escalated, Escalated], office.Postbox.SubjectsFor("deputy@example.org"));

        office.Workflow.Acknowledge(alert.Id, "deputy");
        await office.SettleAsync(minutes: 600);
        Assert.Equal(8, office.Postbox.Mails.Count);
    }

    [Fact]
    public async Task Escalations_WhileMailIsDown_DoNotPileUp_AndAreWithdrawnOnceAcknowledged()
    {
        await using Office office = await Office.StartAsync(up: false);
        office.MailDuty();
        Alert alert = office.FailedInsulation();
        await office.SettleAsync();
        await office.SettleAsync(minutes: 30);
        await office.SettleAsync(minutes: 240);
        Assert.Equal([AlertEvent.Raised, AlertEvent.Escalated], office.Deliveries.Select(delivery => delivery.Type));

        office.Workflow.Acknowledge(alert.Id, "manager");
        await office.StartReceiversAsync();
        await office.SettleAsync(minutes: 15);

        Assert.Equal([Critical], office.Postbox.SubjectsFor(Office.Duty));
    }

    [Fact]
    public async Task Snooze_HoldsEscalationBack_AndItsEndIsTold()
    {
        await using Office office = await Office.StartAsync();
        office.MailDuty();
        Alert alert = office.FailedInsulation();
        office.Workflow.Snooze(alert.Id, "manager", TimeSpan.FromHours(4));
        await office.SettleAsync();

        await office.SettleAsync(minutes: 239);
        Assert.Single(office.Postbox.Mails);
        await office.SettleAsync(minutes: 1);
        await office.SettleAsync(minutes: 30);

        Assert.Equal(
            [Critical, "Critical, still open: Insulation – Board 1, Mill", Escalated], office.Postbox.SubjectsFor(Office.Duty));
    }

    [Fact]
    public async Task Assignee_IsToldWithoutARule_ButNotOfAnotherBuilding()
    {
        await using Office office = await Office.StartAsync();
        office.AddUser("electrician", Role.Viewer, "Mill");

        office.Workflow.Assign(office.DampInsulation("depot-1").Id, "manager", "electrician");
        office.Workflow.Assign(office.DampInsulation().Id, "manager", "electrician");
        await office.SettleAsync();
        office.FailedInsulation();
        await office.SettleAsync();

        Assert.Equal(
            ["Warning, assigned to electrician: Insulation – Board 1, Mill", Worsened],
            office.Postbox.SubjectsFor("electrician@example.org"));
    }

    [Theory]
    [InlineData(50, "Warning: Meters silent – Mill")]
    [InlineData(20, "Advisory: Meter silent – 20 alerts, Mill")]
    public async Task Outage_OfAllOrPartOfABuilding_IsOneNotification(int lost, string subject)
    {
        await using Office office = await Office.StartAsync();
        office.Describe(("Mill", 50));
        office.MailDuty();
        office.AddWebhook();

        // Each meter reports at its own moment of a quarter of an hour, and so falls silent at its own moment too.
        for (int third = 0; third < 3; third++)
        {
            office.Hear(Enumerable.Range(1, 50).Where(meter => meter % 3 == third));
            await office.SettleAsync(minutes: 5);
        }

        foreach (int minutes in (int[])[40, 5, 5, 5, 5, 20])
        {
            office.Hear(Enumerable.Range(1, 50).Skip(lost));
            await office.SettleAsync(minutes);
        }

        Assert.Equal([subject], office.Postbox.SubjectsFor(Office.Duty));
        Assert.Equal(subject, Assert.Single(office.Listener.Calls).Json.GetProperty("title").GetString());
    }

    [Fact]
    public async Task SilentMeter_BackBeforeItsMailIsDue_IsNotMailed()
    {
        await using Office office = await Office.StartAsync();
        office.MailDuty();
        office.Hear([1]);
        await office.SettleAsync(minutes: 61);

        office.Hear([1]);
        office.Host.CatchUp();
        await office.SettleAsync(minutes: 15);

        Assert.Equal(DeliveryState.Withdrawn, Assert.Single(office.Deliveries).State);
        Assert.Empty(office.Postbox.Mails);
    }

    [Fact]
    public async Task QueuedMail_OfSomebodyWhoLostTheBuildingOrTheRuleOrWasRemoved_IsWithdrawn()
    {
        await using Office office = await Office.StartAsync(up: false);
        (User moved, User removed) = (office.AddUser("moved"), office.AddUser("removed"));
        office.Add(new(Channel.Email) { User = moved });
        office.Add(new(Channel.Email) { User = removed });
        NotificationRule dropped = office.MailDuty();
        office.DampInsulation();
        await office.SettleAsync();

        office.Host.Get<UserStore>().Change(
            moved.Id, new UserDetails(moved.Name, moved.Email, moved.Role, office.Host.Buildings("Depot")));
        office.Host.Get<Departures>().Remove(removed.Id, heir: null, "admin");
        office.Host.Get<RuleStore>().Remove(dropped.Id);
        await office.StartReceiversAsync();
        await office.SettleAsync(minutes: 1);

        Assert.Equal(3, office.Deliveries.Count(delivery => delivery.State == DeliveryState.Withdrawn));
        Assert.Empty(office.Postbox.Mails);
        Assert.Single(office.Host.Get<RuleStore>().All());
    }
}
