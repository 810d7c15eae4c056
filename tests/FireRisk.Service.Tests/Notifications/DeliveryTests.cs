using FireRisk.Service.Alerts;
using FireRisk.Service.Notifications.Deliveries;
using FireRisk.Service.Notifications.Rules;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using FireRisk.Web;
using Microsoft.Extensions.DependencyInjection;

namespace FireRisk.Service.Tests.Notifications;

public class DeliveryTests
{
    [Fact]
    public async Task MailAndWebhook_DownAtFirst_ArriveOnceAfterARestart()
    {
        await using Office office = await Office.StartAsync(up: false);
        office.MailDuty();
        NotificationRule webhook = office.AddWebhook();
        Alert alert = office.LooseJoint();

        await office.SettleAsync();
        Assert.Equal(2, office.Deliveries.Count);
        Assert.All(office.Deliveries, delivery => Assert.Contains("cannot be reached", delivery.Error));

        await office.Host.StopAsync();
        await office.StartReceiversAsync();
        await office.Host.RestartAsync();
        await office.SettleAsync(minutes: 1);
        await office.Host.RestartAsync();
        await office.SettleAsync(minutes: 20);

        ReceivedMail mail = Assert.Single(office.Postbox.Mails);
        Assert.Equal(Office.Duty, mail.To);
        Assert.Equal($"{alert.Severity}: Heating joint – Board 1, Mill", mail.Message.Subject);
        Assert.All([alert.Headline, alert.Action, alert.Evidence, "When: Inspect "], words =>
            Assert.Contains(words, mail.Message.TextBody));
        ReceivedCall call = Assert.Single(office.Listener.Calls);
        Assert.True(call.IsSignedWith(webhook.Secret!));
        Assert.Equal("alert.raised", call.Type);
        Assert.Equal("contact-growth", call.Json.GetProperty("alerts")[0].GetProperty("kind").GetString());
        Assert.Equal("mill-1", call.Json.GetProperty("alerts")[0].GetProperty("meter").GetString());
        Assert.All(office.Deliveries, sent => Assert.Equal((DeliveryState.Sent, 2), (sent.State, sent.Attempts)));
    }

    [Fact]
    public async Task Alert_RaisedByACommandWhileTheHostIsStopped_IsSentWhenItStarts()
    {
        await using Office office = await Office.StartAsync();
        office.MailDuty();
        await office.Host.StopAsync();
        await using (var command = FireRiskHost.Open(office.Host.Settings))
        {
            command.Get<Service.Evidence.ReadingImport>().Add([("depot-1", Sample.Insulation(office.Host.Now, 0.2))]);
            command.Get<Service.Monitoring.Estimates>().CatchUp();
        }

        await office.Host.RestartAsync();

        await Eventually.Holds(() => office.Postbox.Mails.Count > 0);
        Assert.Equal(["Critical: Insulation – Board 1, Depot"], office.Postbox.SubjectsFor(Office.Duty));
    }

    [Fact]
    public async Task Retries_BackOff_KeepTheirId_AndAreGivenUpInTheEnd()
    {
        await using Office office = await Office.StartAsync();
        office.AddWebhook();
        office.Listener.Status = 503;
        office.DampInsulation();

        List<double> waits = [];
        await office.SettleAsync();
        while (waits.Count < 10)
        {
            TimeSpan wait = office.Deliveries[0].Due - office.Host.Now;
            waits.Add(wait.TotalSeconds);
            office.Host.Clock.Advance(wait);
            await office.SettleAsync();
        }

        Assert.Equal([5, 10, 20, 40, 80, 160, 320, 640, 900, 900], waits);
        office.Host.Get<Database>().Write(sql => sql.Execute("UPDATE deliveries SET attempts = 299"));
        await office.SettleAsync(minutes: 15);
        Assert.Equal(DeliveryState.GivenUp, office.Deliveries[0].State);
        Assert.EndsWith("answered 503.", office.Deliveries[0].Error);

        office.Listener.Status = 200;
        office.Host.Get<DeliveryLog>().RetryFailing(Visitor.Demo);
        await office.SettleAsync();
        Assert.Equal(DeliveryState.Sent, office.Deliveries[0].State);
        Assert.Equal(13, office.Listener.Calls.Count);
        Assert.Single(office.Listener.Calls.DistinctBy(call => call.Id));
    }

    [Fact]
    public async Task Delivery_LeasedByAHostThatDied_IsTakenOverWhenTheLeaseEnds()
    {
        await using Office office = await Office.StartAsync(up: false);
        office.AddWebhook();
        office.DampInsulation();
        await office.SettleAsync();
        await office.Host.StopAsync();
        await office.StartReceiversAsync();
        office.Host.Clock.Advance(TimeSpan.FromMinutes(1));
        await using var dying = FireRiskHost.Open(
            office.Host.Settings, replace: services => services.AddSingleton<TimeProvider>(office.Host.Clock));
        Attempt lost = dying.Get<DeliveryQueue>().Claim(Channel.Webhook)!;

        await office.Host.RestartAsync();
        Assert.Null(office.Host.Get<DeliveryQueue>().Claim(Channel.Webhook));
        await office.SettleAsync(DeliveryQueue.Lease.TotalMinutes);
        Assert.Equal(lost.Notice.Id, Assert.Single(office.Listener.Calls).Id);

        dying.Get<DeliveryQueue>().Record(lost, "It was only frozen, and now reports a failure.");
        Assert.Equal(DeliveryState.Sent, office.Deliveries[0].State);
    }

    [Fact]
    public async Task Receiver_ThatHangs_HoldsUpNoOther_AndIsGivenThirtySeconds()
    {
        await using Office office = await Office.StartAsync();
        await using var other = new Listener();
        await other.StartAsync();
        var answer = new TaskCompletionSource();
        office.Listener.Hold = answer.Task;
        office.Describe(("Mill", 6));
        office.AddWebhook();
        office.Add(new(Channel.Webhook) { Name = "Other", Address = other.Url });
        office.MailDuty();

        Enumerable.Range(1, 6).ToList().ForEach(board => office.DampInsulation($"mill-{board}"));

        await Eventually.Holds(() => office.Deliveries.Count(delivery => delivery.State == DeliveryState.Sent) == 12);
        await Eventually.Holds(() => office.Listener.Calls.Count > 0);
        Assert.Single(office.Listener.Calls);

        office.Host.Clock.Advance(TimeSpan.FromSeconds(30));
        await Eventually.Holds(() => office.Deliveries[0].Error == "There was no answer within 30 seconds.");
        answer.SetResult();
        await office.SettleAsync();
        await office.SettleAsync(minutes: 1);
        Assert.All(office.Deliveries, delivery => Assert.Equal(DeliveryState.Sent, delivery.State));
    }

    [Fact]
    public async Task Webhook_ThatRedirects_IsNotFollowed()
    {
        await using Office office = await Office.StartAsync();
        office.AddWebhook();
        office.Listener.Status = 307;

        office.DampInsulation();
        await office.SettleAsync();

        Assert.Equal($"/hook/{Listener.Token}", Assert.Single(office.Listener.Calls).Path);
        Assert.Contains("a redirect", office.Deliveries[0].Error);
    }
}
