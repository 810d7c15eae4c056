using System.Net;
using FireRisk.Protocol;
using FireRisk.Service.Broker;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.Upkeep;
using FireRisk.Testing.Servers;
using MQTTnet;
using MQTTnet.Protocol;

namespace FireRisk.Service.Tests.Upkeep;

[Collection(nameof(OnePostgreSql))]
public class ScaleOutUpkeepTests(PostgreSql postgres)
{
    [SkippableFact]
    public async Task WithPostgreSqlDown_PagesAnswerAPlain503()
    {
        string database = await postgres.NewDatabaseAsync();
        await using TestHost host = await TestHost.StartAsync(settings => settings with { Postgres = database, Demo = true });
        using var http = new HttpClient { BaseAddress = host.Http, DefaultRequestHeaders = { { "Accept", "text/html" } } };
        await host.Get<DiskWatch>().RunAsync();
        Assert.True(host.Get<DiskWatch>().Use is { Bytes: > 1_000_000, RoomBytes: null });

        postgres.Crash();
        try
        {
            foreach (string page in (string[])["/", "/meters", "/alerts", "/building?name=A", "/metrics"])
            {
                using HttpResponseMessage answer = await http.GetAsync(new Uri(page, UriKind.Relative));
                Assert.Equal((page, HttpStatusCode.ServiceUnavailable), (page, answer.StatusCode));
                Assert.Contains("state of your boards is unknown", await answer.Content.ReadAsStringAsync());
            }
        }
        finally
        {
            await postgres.RestartAsync();
        }
    }

    [SkippableFact]
    public async Task MosquittosFiles_FollowTheMeters_AndLetHomeAssistantPublishNothing()
    {
        using var files = new Scratch();
        await using TestHost host = await TestHost.StartAsync(
            settings => settings with { Sections = SettingsSections.Of(("Mosquitto:Folder", files.Folder)) });
        MosquittoUpkeep upkeep = host.Get<MosquittoUpkeep>();
        await upkeep.RunAsync();
        Assert.Contains("Run `firerisk mosquitto", upkeep.Warning);
        MeterLogin guest = MosquittoFiles.Write(files.Folder, host.Settings, new Dictionary<string, string>())[1];
        using Mosquitto broker = await Mosquitto.StartAsync($"include_dir {files.Folder}");

        MeterLogin meter = host.Get<MeterRegistry>().Add("m1")[0];
        await upkeep.RunAsync();
        await broker.ReloadAsync();

        Assert.Null(upkeep.Warning);
        Assert.True(await MayPublishAsync(broker, meter));
        Assert.False(await MayPublishAsync(broker, guest));
    }

    [SkippableTheory, BothSetUps]
    public async Task AMeterThatKeepsRestarting_LeavesFewBoots_AndKeepsItsReadings(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        TestMeter meter = await site.AddMeterAsync("m1");
        await meter.DeliverAsync([new Reading { Boot = 0, Seq = 0, UptimeMs = 1000, MicroOhm = 450_000 }]);

        for (int boot = 1; boot <= 150; boot++)
        {
            await meter.PublishAsync(new MeterStatus { Online = true, Boot = boot, UptimeMs = 1000, Outbox = boot });
        }

        await Eventually.Holds(() => site.Get<MeterRegistry>().Find("m1")!.Outbox == 150);
        Assert.Equal((33, 1), (site.Count("boots"), site.Count("readings")));
    }

    // Only MQTT 5 says that a message was refused.
    private static async Task<bool> MayPublishAsync(Mosquitto broker, MeterLogin login)
    {
        using IMqttClient client = new MqttClientFactory().CreateMqttClient();
        MqttClientConnectResult connected = await client.ConnectAsync(new MqttClientOptionsBuilder()
            .WithTcpServer(broker.Address.Address.ToString(), broker.Address.Port)
            .WithCredentials(login.Id, login.Password)
            .Build());
        Assert.Equal(MqttClientConnectResultCode.Success, connected.ResultCode);
        MqttClientPublishResult result =
            await client.PublishStringAsync(Topics.Of(login.Id, Topics.Status), "{}", MqttQualityOfServiceLevel.AtLeastOnce);
        return result.ReasonCode != MqttClientPublishReasonCode.NotAuthorized;
    }
}
