using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using FireRisk.Files.Devices;
using FireRisk.Protocol;
using FireRisk.Service.Broker.Listening;
using FireRisk.Service.Editing;
using FireRisk.Service.Evidence.Samples;
using FireRisk.Service.Hazards;
using FireRisk.Service.Ingest.Samples;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using FireRisk.Testing.Histories;
using FireRisk.Testing.Servers;
using MainsSample = FireRisk.Risk.Samples.Sample;

namespace FireRisk.Service.Tests.Samples;

[Collection(nameof(OnePostgreSql))]
public class LiveSampleTests(PostgreSql postgres)
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    [SkippableTheory, BothSetUps]
    public async Task TheBreadmaker_SentInEachFormat_GivesItsLoop(SetUp setUp)
    {
        PowerSample[] log = [.. PowerSample.Read("house-a-breadmaker").Skip(18_800).Take(1400)];
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        foreach (string format in MadeUpDevice.Formats)
        {
            TestMeter meter = await site.AddMeterAsync(format);
            await site.Host.PlayAsync(meter, MadeUpDevice.Messages(format, format, log, site.Now.AddSeconds(-log[0].Seconds)));
        }

        site.Host.Rest(Day);
        Assert.All(MadeUpDevice.Formats, format =>
        {
            Assert.Equal(0, site.Host.DeviceOf(format).BadCount);
            Assert.Equal(0.49, site.Host.ReadingsOf(format, ReadingKind.Loop).Average(loop => loop.Ohm!.Value), 0.03);
            Assert.NotEmpty(site.Host.ReadingsOf(format, ReadingKind.Load));
        });
    }

    [SkippableTheory, BothSetUps]
    public async Task ADevice_MayUseOnlyItsOwnTopics_AndItsChatterIsNoFault(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        (TestMeter plug, _) = (await site.AddMeterAsync("plug"), await site.AddMeterAsync("other"));
        const string Energy = """{"ENERGY":{"Voltage":230.1,"Power":5}}""";

        await plug.SubscribeAsync("cmnd/tasmotas/#");
        await plug.PublishAsync("tasmota/discovery/0A1B/config", "{}"u8.ToArray());
        await plug.PublishAsync("tele/other/SENSOR", Encoding.UTF8.GetBytes(Energy));
        await site.Host.SayAsync(plug, "tele/plug/STATE", """{"POWER":"ON"}""");
        await site.Host.SayAsync(plug, "tele/plug/SENSOR", Energy);

        Assert.Equal((1, 0), (site.Host.SamplesOf("plug").Count, site.Host.SamplesOf("other").Count));
        Assert.Equal((Make.Tasmota, setUp == SetUp.Embedded ? 1 : 0),
            (site.Host.DeviceOf("plug").Make, site.Host.DeviceOf("plug").BadCount));
        Assert.True(plug.IsConnected);
        Assert.Equal(0, site.Count("set_aside"));
    }

    [SkippableTheory, BothSetUps]
    public async Task ABacklog_SentTwiceAndAcrossARestart_GivesTheSameOnce(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        (TestMeter whole, TestMeter broken) = (await site.AddMeterAsync("whole"), await site.AddMeterAsync("broken"));
        string[] batches = [.. Kettle(site.Now - Day, 1500).Chunk(300).Select(Json)];
        foreach (string batch in batches)
        {
            await site.Host.SayAsync(whole, "firerisk/v1/whole/sample", batch);
        }

        await site.Host.SayAsync(broken, "firerisk/v1/broken/sample", batches[0]);
        await site.Host.SayAsync(broken, "firerisk/v1/broken/sample", batches[1]);
        await site.Host.RestartAsync();
        await Eventually.Holds(() => site.Get<FireRisk.Service.Broker.IBroker>().Generation > 0);
        await broken.ConnectAsync();
        foreach (string batch in batches)
        {
            await site.Host.SayAsync(broken, "firerisk/v1/broken/sample", batch);
        }

        Assert.Equal(Kettle(site.Now - Day, 1500), site.Host.SamplesOf("broken"));
        Assert.Equal(Loops("whole"), Loops("broken"));
        Assert.Equal(0.4, Loops("whole").Average(loop => loop.Ohm!.Value), 0.01);

        List<(long Time, double? Ohm)> Loops(string meter) =>
            site.Host.ReadingsOf(meter, ReadingKind.Loop).ConvertAll(loop => (loop.Reading.TimeMs, loop.Ohm));
    }

    [SkippableTheory, BothSetUps]
    public async Task Samples_AreKeptCompactly_AndExpire_ButTheirReadingsStay(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        await site.AddMeterAsync("flat");
        foreach (MainsSample[] some in Kettle(site.Now - Day, 800).Chunk(10))
        {
            site.Get<SampleIntake>()
                .Take("flat", new SampleMessage("firerisk/v1/flat/sample", Encoding.UTF8.GetBytes(Json(some))));
            site.Get<SampleIntake>().Flush();
        }

        Database database = site.Get<Database>();
        long[] board = [site.Host.BoardOf("flat")];
        long firstMs = (site.Now - Day).ToUnixTimeMilliseconds();
        Assert.Equal(800, database.Read(sql => SampleTable.At(sql, board, 0, long.MaxValue)).Count);
        Assert.Equal(firstMs + 10_000, database.Read(sql => SampleTable.FirstAt(sql, board, firstMs + 1)));
        Assert.InRange(site.Count("sample_blocks"), 1, 42);
        Assert.InRange(database.Read(sql => sql.First<long>("SELECT SUM(LENGTH(block)) FROM sample_blocks")), 0, 800 * 8);

        site.Host.Rest(6.9 * Day);
        Assert.Equal(800, site.Host.SamplesOf("flat").Count);
        site.Host.Rest(0.2 * Day);
        Assert.Equal((0, 0), (site.Count("sample_blocks"), site.Count("sample_channels")));
        Assert.NotEmpty(site.Host.ReadingsOf("flat", ReadingKind.Loop));
    }

    [Fact]
    public async Task AUselessSource_IsFaulty_UntilItIsMended()
    {
        await using Installation site = await Installation.StartAsync(SetUp.Embedded, postgres);
        TestMeter meter = await site.AddMeterAsync("flat");
        MainsSample[] samples = Kettle(site.Now - Day, 200);

        await site.Host.SayAsync(
            meter, "firerisk/v1/flat/sample", Json([.. samples[..100].Select(one => one with { Volts = 230 })]));
        Assert.Contains("fixed 230 V", site.Host.DeviceOf("flat").Unfit);
        Assert.Equal((Condition.Faulty, AlertKind.MeterFault), (site.Board("flat").Condition, site.OpenAlerts().Single().Kind));

        await site.Host.SayAsync(meter, "firerisk/v1/flat/sample", Json(samples[100..]));
        Assert.Null(site.Host.DeviceOf("flat").Unfit);
        Assert.NotEqual(Condition.Faulty, site.Board("flat").Condition);
    }

    [Fact]
    public async Task BadMessages_AreCountedWithTheirCause_AndStoreNothing()
    {
        await using Installation site = await Installation.StartAsync(SetUp.Embedded, postgres);
        TestMeter meter = await site.AddMeterAsync("flat");
        await site.Host.SayAsync(meter, "firerisk/v1/flat/sample", $"[{new string(' ', 300_000)}]");
        Assert.Contains("256 kB", site.Host.DeviceOf("flat").BadCause);
        for (int i = 0; i < 11; i++)
        {
            await site.Host.SayAsync(meter, "flat/events/rpc", "{\"params\":\0");
        }

        Assert.Equal((12, "it is not valid JSON."), (site.Host.DeviceOf("flat").BadCount, site.Host.DeviceOf("flat").BadCause));
        Assert.Equal((0, Condition.Faulty), (site.Host.SamplesOf("flat").Count, site.Board("flat").Condition));
    }

    [Fact]
    public async Task ADevice_IsSilentByItsOwnHabit_OrSoonAfterItsLastWill()
    {
        await using Installation site = await Installation.StartAsync(SetUp.Embedded, postgres);
        (TestMeter slow, TestMeter gone) = (await site.AddMeterAsync("slow"), await site.AddMeterAsync("gone"));
        foreach (int minutes in (int[])[0, 40, 80])
        {
            site.Host.Rest(TimeSpan.FromMinutes(minutes));
            await site.Host.SayAsync(slow, "slow/status/pm1:0", """{"voltage":230.1,"apower":5}""");
        }

        await site.Host.SayAsync(gone, "gone/status/pm1:0", """{"voltage":230.1,"apower":5}""");
        await site.Host.SayAsync(gone, "gone/online", "false");
        site.Host.Rest(TimeSpan.FromMinutes(11));
        Assert.Equal(Condition.Silent, site.Board("gone").Condition);

        site.Host.Rest(TimeSpan.FromMinutes(180));
        Assert.NotEqual(Condition.Silent, site.Board("slow").Condition);
        site.Host.Rest(TimeSpan.FromMinutes(60));
        Assert.Equal(Condition.Silent, site.Board("slow").Condition);
    }

    [Fact]
    public async Task OurOwnMeter_HasItsSamplesKept_AndNoReadingsMadeOfThem()
    {
        await using Installation site = await Installation.StartAsync(SetUp.Embedded, postgres);
        TestMeter meter = await site.AddMeterAsync("flat");
        await meter.DeliverAsync(Sample.History(site.Now, 1).OfBoot(1).Take(1));
        await site.Host.SayAsync(meter, "firerisk/v1/flat/sample", Json(Kettle(site.Now - Day, 800)));
        site.Host.Rest(Day);

        Assert.Equal((800, 1), (site.Host.SamplesOf("flat").Count, site.Count("readings")));
    }

    [Fact]
    public async Task TheApi_GivesTheLatestSampleOfEachPhase()
    {
        await using TestHost host = await TestHost.StartAsync(settings => settings with { Demo = true });
        (string topic, string payload) =
            MadeUpDevice.Notification("em", host.Now, "em:0", MadeUpDevice.ThreePhases("231.4", "2.1", "470"));
        host.Get<SampleIntake>().Take("em", new SampleMessage(topic, Encoding.UTF8.GetBytes(payload)));
        await Eventually.Holds(() => host.Get<SampleIntake>().Stored == 3);
        host.CatchUp();
        using var http = new HttpClient { BaseAddress = host.Http };

        JsonElement latest = (await http.GetFromJsonAsync<JsonElement>("/api/v1/meters/em")).GetProperty("latest");

        Assert.Equal(3, latest.GetArrayLength());
        Assert.Equal($$"""{"phase":1,"time":"{{host.Now.UtcDateTime:s}}Z","volts":231.4,"amps":2.1,"watts":470}""",
            latest[0].GetRawText());
    }

    [SkippableFact]
    public async Task TwoHosts_ThatHearOneDevice_StoreEachSampleOnce()
    {
        await using Installation site = await Installation.StartAsync(SetUp.ScaleOut, postgres);
        await using TestHost second = await TestHost.StartAsync(own => site.Host.Settings with { Data = own.Data });
        await Eventually.Holds(() => second.Get<FireRisk.Service.Broker.IBroker>().Generation > 0);
        TestMeter meter = await site.AddMeterAsync("flat");
        MainsSample[] samples = Kettle(site.Now - Day, 900);
        foreach ((int turn, MainsSample[] some) in samples.Chunk(100).Index())
        {
            await site.Host.SayAsync(meter, "firerisk/v1/flat/sample", Json(some));
            await Eventually.Holds(() => second.Get<SampleIntake>().Messages > turn);
            (turn % 2 == 0 ? second : site.Host).Get<SampleIntake>().Flush();
        }

        second.Get<SampleIntake>().Flush();
        Assert.Equal(samples, site.Host.SamplesOf("flat"));
        Assert.Distinct(site.Host.ReadingsOf("flat", ReadingKind.Load).Select(load => load.Time.Hour));
    }

    [SkippableFact]
    public async Task OnTheUsersBroker_DevicesAreFound_AndOnlyPlacedOnesAreKept()
    {
        using Mosquitto theirs = await Mosquitto.StartAsync("allow_anonymous true");
        await using TestHost host = await TestHost.StartAsync();
        using var home = new TestMeter("home", null, () => theirs.Address) { Options = options => options.WithWillTopic("will") };
        await home.ConnectAsync();
        await home.SubscribeAsync("#");
        await home.PublishAsync("homeassistant/sensor/oven/u/config",
            """{"dev_cla":"voltage","stat_t":"oven/sensor/u1/state"}"""u8.ToArray(), retain: true);
        host.Get<ListeningSwitch>().TurnOn(new ListenedBroker { Address = theirs.Address.ToString() }, mayBeUnencrypted: false);
        await Eventually.Holds(() => host.Get<BrokerListener>().IsConnected);

        await home.PublishAsync("zigbee2mqtt/door", """{"battery":90,"voltage":3000}"""u8.ToArray());
        await home.PublishAsync("tele/dryer/SENSOR", """{"ENERGY":{"Voltage":230,"Power":5}}"""u8.ToArray());
        await home.PublishAsync("oven/sensor/u1/state", "229.5"u8.ToArray());
        await Eventually.Holds(
            () => host.Get<FoundDevices>().List(long.MaxValue).Select(one => one.Source).SequenceEqual(["oven", "tele/dryer"]));
        Assert.Equal(0, host.Get<SampleIntake>().Messages);

        host.Get<DeviceSetup>()
            .Add(Visitor.Demo, "kitchen", new BoardAddress("Home", "Kitchen"), new DeviceChoice(Make.EspHome, "oven"));
        await Eventually.Holds(async () =>
        {
            await home.PublishAsync("oven/sensor/u1/state", "228.5"u8.ToArray());
            return host.SamplesOf("kitchen") is [{ Volts: 228.5 }, ..];
        });
        Assert.All(home.Heard, message => Assert.Matches("^(oven|tele|zigbee2mqtt|homeassistant/sensor/oven)/", message.Topic));
    }

    // Every 10 s behind 0.4 Ω, with 9 A switched each minute.
    private static MainsSample[] Kettle(DateTimeOffset start, int count)
    {
        var draws = new Draws(1);
        return
        [
            .. Enumerable.Range(0, count).Select(index =>
            {
                double amps = 0.5 + (9 * (index / 6 % 2));
                double volts = Math.Round(232 + (0.2 * draws.Normal()) - (0.4 * amps), 1);
                return new MainsSample(
                    start.AddSeconds(10 * index).ToUnixTimeMilliseconds(), volts) { Watts = Math.Round(volts * amps) };
            }),
        ];
    }

    private static string Json(MainsSample[] samples) =>
        JsonSerializer.Serialize(samples.Select(one => new { timeMs = one.TimeMs, volts = one.Volts, watts = one.Watts }));
}
