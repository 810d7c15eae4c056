using System.Text;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;
using FireRisk.Service.Broker;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Testing.Servers;

namespace FireRisk.Service.Tests.Requests;

[Collection(nameof(OnePostgreSql))]
public class RequestTests(PostgreSql postgres)
{
    [SkippableTheory, BothSetUps]
    public async Task ARequest_WaitsForAMeterThatIsOffline_AcrossARestart_AndItsBacklogIsNotTheAnswer(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        TestMeter meter = await OnlineAsync(site, await site.AddMeterAsync("m1"));
        meter.Dispose();
        await Eventually.Holds(() => !Record(site).Online);

        Assert.Equal((1, 0), (Ask(site, MeterCommand.MeasureLoop), Ask(site, MeterCommand.MeasureLoop)));
        site.Host.Clock.Advance(TimeSpan.FromDays(2));
        await site.Host.RestartAsync();
        await Eventually.Holds(() => site.Get<IBroker>().Generation > 0);
        Assert.Null(Latest(site).Sent);
        await meter.ConnectAsync();
        await OnlineAsync(site, meter);

        MeterCommand command = await CommandAsync(meter, 1);
        Assert.Equal("measure-loop", command.Name);
        await ReplyAsync(meter, $$"""{"id":{{command.Id}},"ok":true}""");
        await meter.PublishAsync(new MeterStatus { Online = true, Boot = 7, UptimeMs = 900_000 });
        await Eventually.Holds(() => Latest(site).Boot == 7);
        await meter.DeliverAsync([Loop(0, 600_000, 999_000, phase: 1)]);
        Assert.Equal(RequestState.Accepted, Latest(site).State);
        await meter.DeliverAsync([Loop(1, 900_100, 451_200, phase: 1), Loop(2, 900_200, 380_000, phase: 2)]);

        Assert.Equal(RequestState.Done, Latest(site).State);
        Assert.Equal("L1 451.2 ± 3.0 mΩ (not calibrated), L2 380.0 ± 3.0 mΩ (not calibrated)", Latest(site).Outcome);
    }

    [SkippableTheory, BothSetUps]
    public async Task ASelfTest_HasItsResultOnlyOnceItHasEnded_AndOnlyFromItsOwnMeter(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        TestMeter meter = await OnlineAsync(site, await site.AddMeterAsync("m1"));
        TestMeter other = await site.AddMeterAsync("m2");
        Ask(site, MeterCommand.SelfTest);
        long id = (await CommandAsync(meter, 1)).Id;

        await ReplyAsync(other, $$"""{"id":{{id}},"ok":false,"refused":"not mine"}""");
        await other.DeliverAsync([Loop(0, 1000, 500_000)]);
        await ReplyAsync(meter, $$"""{"id":{{id}},"ok":true}""");
        await meter.PublishAsync(new MeterStatus { Online = true, SelfTest = SelfTestState.Passed, SelfTestPending = true });
        await meter.DeliverAsync([Loop(0, 1000, 500_000)]);
        Assert.Equal(RequestState.Accepted, Latest(site).State);
        await meter.PublishAsync(new MeterStatus { Online = true, SelfTest = SelfTestState.Failed, Fault = "no voltage" });

        await Eventually.Holds(() => Latest(site) is { State: RequestState.Failed, Outcome: "no voltage" });
    }

    [Fact]
    public async Task ARequestWithNoReply_IsSentAgainWhileTheMeterIsHeard_AndThenGivenUp()
    {
        await using Installation site = await Installation.StartAsync(SetUp.Embedded, postgres);
        TestMeter meter = await OnlineAsync(site, await site.AddMeterAsync("m1"));
        Ask(site, MeterCommand.SelfTest);

        for (int attempt = 1; attempt <= RequestSender.MostAttempts; attempt++)
        {
            await CommandAsync(meter, attempt);
            site.Host.Clock.Advance(RequestSender.ResendAfter);
            await meter.PublishAsync(new MeterStatus { Online = true });
        }

        await Eventually.Holds(() => Latest(site).State == RequestState.Unanswered);
        Assert.Equal(RequestSender.MostAttempts, Commands(meter).Count);
    }

    [Fact]
    public async Task ARequest_LapsesAfterAWeek_AndNoneCanAskForHighVoltage()
    {
        await using Installation site = await Installation.StartAsync(SetUp.Embedded, postgres);
        site.Get<MeterRegistry>().Add("m1");
        Assert.Throws<RefusalException>(() => Ask(site, ServiceCommand.Insulation));
        Ask(site, MeterCommand.SelfTest);

        site.Host.Clock.Advance(TimeSpan.FromDays(7));

        await Eventually.Holds(() => Latest(site).State == RequestState.Lapsed);
    }

    private static MeterRecord Record(Installation site) => site.Get<MeterRegistry>().Find("m1")!;

    private static int Ask(Installation site, string command) => site.Get<MeterRequests>().Ask([Record(site)], command, "Ana");

    private static MeterRequest Latest(Installation site) => site.Get<MeterRequests>().Of("m1", take: 1)[0];

    private static async Task<TestMeter> OnlineAsync(Installation site, TestMeter meter)
    {
        await meter.SubscribeAsync(Topics.Of(meter.Id, Topics.Command));
        await meter.PublishAsync(new MeterStatus { Online = true, SelfTest = SelfTestState.Passed });
        await Eventually.Holds(() => Record(site).Online);
        return meter;
    }

    private static List<MeterCommand> Commands(TestMeter meter) =>
    [
        .. meter.Heard.Where(message => message.Topic == Topics.Of(meter.Id, Topics.Command))
            .Select(message => MeterCommand.Read(new JsonFields(Encoding.UTF8.GetBytes(message.Text)))),
    ];

    private static async Task<MeterCommand> CommandAsync(TestMeter meter, int count)
    {
        await Eventually.Holds(() => Commands(meter).Count >= count);
        return Commands(meter)[^1];
    }

    private static Task ReplyAsync(TestMeter meter, string json) =>
        meter.PublishAsync(Topics.Of(meter.Id, Topics.Reply), Encoding.UTF8.GetBytes(json));

    private static Reading Loop(long seq, long uptimeMs, long microOhm, int phase = 0) =>
        new() { Boot = 7, Seq = seq, UptimeMs = uptimeMs, MicroOhm = microOhm, UncertaintyMicroOhm = 1500, Phase = phase };
}
