using FireRisk.Protocol;
using FireRisk.Service.Broker;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.Ingest;
using FireRisk.Testing.Servers;
using MQTTnet;

namespace FireRisk.Service.Tests.Broker;

[Collection(nameof(OnePostgreSql))]
public class MeterAccessTests(PostgreSql postgres)
{
    private const MqttClientConnectResultCode LetIn = MqttClientConnectResultCode.Success;

    [SkippableTheory, BothSetUps]
    public async Task Login_NeedsTheMetersOwnPassword(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        (TestMeter one, TestMeter two) = (await site.AddMeterAsync("flat-1"), await site.AddMeterAsync("flat-2"));
        TestMeter nameless = site.Client("nobody", null);
        nameless.Options = options => options.WithCredentials((IMqttClientCredentialsProvider?)null);

        TestMeter[] strangers =
            [site.Client("flat-1", two.Password), site.Client("flat-1", null), site.Client("flat-3", one.Password), nameless];
        foreach (TestMeter stranger in strangers)
        {
            Assert.NotEqual(LetIn, await stranger.ConnectAsync());
        }
    }

    [SkippableTheory, BothSetUps]
    public async Task Meter_CanNeitherSpeakForAnotherNorHearIt(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        (TestMeter meter, TestMeter other) = (await site.AddMeterAsync("flat-1"), await site.AddMeterAsync("flat-10"));
        List<Reading> readings = Sample.History(site.Now, 1).OfBoot(1);
        foreach (string filter in new[] { "#", "firerisk/v1/+/ack", "firerisk/v1/flat-10/#" })
        {
            await meter.SubscribeAsync(filter);
        }

        await meter.PublishAsync(Topics.Of(other.Id, Topics.Reading), ReadingJson.Encode(readings[0]));
        await meter.PublishAsync(Topics.Of(other.Id, Topics.Status), new MeterStatus { Online = true, Fault = "none" }.Encode());
        await meter.PublishAsync(Topics.Of(other.Id, Topics.Ack), new Ack(1, 1).Encode());
        await other.DeliverAsync([readings[2]]);
        await meter.DeliverAsync([readings[3]]);

        Assert.Equal(2, Assert.Single(other.Acks).Seq);
        Assert.Equal(2, site.Count("readings"));
        Assert.Null(site.Get<MeterRegistry>().Find(other.Id)!.Fault);
        Assert.All(meter.Heard, message => Assert.StartsWith("firerisk/v1/flat-1/", message.Topic));
    }

    [SkippableTheory, BothSetUps]
    public async Task Rotation_EndsTheOldPasswordAndItsConnection(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        TestMeter old = await site.AddMeterAsync("flat-1");

        TestMeter renewed = site.Client("flat-1", site.Get<MeterRegistry>().Rotate("flat-1").Password);
        await site.UpdateBrokerAsync();

        await Eventually.Holds(() => !old.IsConnected);
        Assert.NotEqual(LetIn, await old.ConnectAsync());
        Assert.Equal(LetIn, await renewed.ConnectAsync());
    }

    [SkippableFact]
    public async Task RevokedMeter_ThatMosquittoStillLetsIn_IsNeitherStoredNorAcknowledged()
    {
        await using Installation site = await Installation.StartAsync(SetUp.ScaleOut, postgres);
        TestMeter meter = await site.AddMeterAsync("flat-1");
        site.Get<MeterRegistry>().Revoke("flat-1");

        await meter.PublishAsync(Sample.History(site.Now, 1).OfBoot(1)[0]);
        await Eventually.Holds(() => site.Get<SetAsideQueries>().List().Items is [{ Reason: "the meter has been revoked" }]);
        await site.UpdateBrokerAsync();

        await Eventually.Holds(() => !meter.IsConnected);
        Assert.Equal((0, 0), (site.Count("readings"), meter.Acks.Count));
        Assert.Equal(Condition.Silent, site.Board("flat-1").Condition);
    }

    [Fact]
    public async Task Revocation_ShutsTheMeterOutAndKeepsItsReadings()
    {
        await using Installation site = await Installation.StartAsync(SetUp.Embedded, postgres);
        TestMeter meter = await site.AddMeterAsync("flat-1");
        await meter.DeliverAsync(Sample.History(site.Now, 1).OfBoot(1));

        site.Get<MeterRegistry>().Revoke("flat-1");

        await Eventually.Holds(() => !meter.IsConnected);
        Assert.NotEqual(LetIn, await meter.ConnectAsync());
        Assert.Equal(12, site.Count("readings"));
    }

    [Fact]
    public async Task ClientId_OfAnotherMeter_DoesNotEndItsSession()
    {
        await using Installation site = await Installation.StartAsync(SetUp.Embedded, postgres);
        (TestMeter meter, TestMeter other) = (await site.AddMeterAsync("flat-1"), await site.AddMeterAsync("flat-2"));

        other.Options = options => options.WithClientId(meter.Id);
        Assert.Equal(LetIn, await other.ConnectAsync());

        await meter.PublishAsync(Sample.History(site.Now, 1).OfBoot(1)[0]);
        await meter.AckAsync(1, 0);
        await Eventually.Holds(() => site.Get<EmbeddedBroker>().ConnectedMeters == 2);
    }

    [Fact]
    public async Task HugeMessage_IsRejectedAndTheConnectionGoesOn()
    {
        await using Installation site = await Installation.StartAsync(SetUp.Embedded, postgres);
        TestMeter meter = await site.AddMeterAsync("flat-1");

        await meter.PublishAsync($$"""{"boot":2,"seq":0,"pad":"{{new string('x', 5_000_000)}}"}""");
        await meter.PublishAsync(Sample.History(site.Now, 1).OfBoot(1)[0]);

        Assert.Contains("4096", (await meter.AckAsync(2, 0)).Rejected);
        Assert.Null((await meter.AckAsync(1, 0)).Rejected);
    }
}
