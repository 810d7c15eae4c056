using System.Text;
using FireRisk.Protocol;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards.Insulation;
using FireRisk.Service.Ingest;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;
using FireRisk.Testing.Servers;

namespace FireRisk.Service.Tests.Ingest;

[Collection(nameof(OnePostgreSql))]
public class IntakeTests(PostgreSql postgres)
{
    [SkippableTheory, BothSetUps]
    public async Task Readings_AsTheProtocolSpellsThem_AreAcknowledgedAndExported(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        TestMeter meter = await site.AddMeterAsync("flat-1");

        await meter.PublishAsync("""
            {"boot":7,"seq":41,"uptimeMs":24600000,"timeMs":1750024600000,"kind":"loop","microOhm":451200,"milliCelsius":21000}
            """);
        await meter.PublishAsync("""
            {"boot":7,"seq":42,"uptimeMs":25300000,"kind":"insulation","volts":500,"from a later version":[1],
            "r15KiloOhm":625,"r30KiloOhm":810,"r60KiloOhm":1000,"r600KiloOhm":3200}
            """);
        await Task.WhenAll(meter.AckAsync(7, 41), meter.AckAsync(7, 42));

        Assert.Equal(["""{"boot":7,"seq":41}""", """{"boot":7,"seq":42}"""], meter.Heard.Select(message => message.Text));
        using var csv = new StringWriter();
        await site.Get<ReadingExport>().WriteAsync(csv, new ExportFilter(), default);
        Assert.Equal(
            [
                "flat-1,7,41,2025-06-15T21:56:40Z,loop,main,false,0.4512,,,21,,,,,,,,,,false,0,",
                "flat-1,7,42,2025-06-15T22:08:20Z,insulation,main,true,,,,,500,0.625,0.81,1,3.2,,,,,false,0,",
            ],
            csv.ToString().TrimEnd().Split('\n')[1..]);
        InsulationResult test = site.Circuit("flat-1").Insulation!;
        Assert.Equal(1.6, test.State.KAbs!.Value, 9);
        Assert.Equal(3.2, test.State.KPol!.Value, 9);
    }

    [SkippableTheory, BothSetUps]
    public async Task Ack_WaitsForTheCommit(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        TestMeter meter = await site.AddMeterAsync("flat-1");

        using (new HeldDatabase(site.Get<Database>()))
        {
            await meter.PublishAsync(Sample.History(site.Now, 1).OfBoot(1)[0]);
            await Eventually.Holds(() => site.Get<Intake>().Waiting == 1);

            // A round trip, which an ack that had been sent would be ahead of.
            await meter.SubscribeAsync(Topics.Of(meter.Id, Topics.Command));
            Assert.Empty(meter.Heard);
        }

        await meter.AckAsync(1, 0);
        Assert.Equal(1, site.Count("readings"));
    }

    [SkippableTheory, BothSetUps]
    public async Task Duplicate_IsStoredOnceAndAcknowledgedEachTime(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        (TestMeter meter, TestMeter other) = (await site.AddMeterAsync("flat-1"), await site.AddMeterAsync("flat-2"));
        Reading reading = Sample.History(site.Now, 1).OfBoot(1)[0];
        await other.DeliverAsync([reading]);

        await Task.WhenAll(meter.PublishAsync(reading), meter.PublishAsync(reading));
        await meter.AckAsync(1, 0);

        // A meter dates a reading again when its clock is set.
        reading.TimeMs -= 1000;
        await meter.PublishAsync(reading);

        await Eventually.Holds(() => meter.Heard.Count == 3);
        Assert.Equal(2, site.Count("readings"));
        Assert.Equal(0.45, site.Circuit("flat-1").Ohm!.Value, 0.01);
    }

    [SkippableTheory, BothSetUps]
    public async Task BadMessages_AreSetAsideWithTheirReasonAndMoveNoEstimate(SetUp setUp)
    {
        (string Fields, string Reason)[] identified =
        [
            ("\"kind\":\"loop\",\"microOhm\":-5}", "microOhm is -5"),
            ("\"kind\":\"loop\",\"microOhm\":9000000000000}", "microOhm is 9000000000000"),
            ("\"kind\":\"loop\",\"microOhm\":900000,\"milliCelsius\":-300000}", "milliCelsius"),
            ("\"kind\":\"loop\",\"microOhm\":\"high\"}", "whole number"),
            ("\"kind\":\"insulation\",\"volts\":500}", "r60KiloOhm is missing"),
            ("\"kind\":\"loop\",\"microOhm\":900000,\"circuit\":\"a\\u0000b\"}", "circuit"),
            ("\"kind\":\"loop\",\"microO", "cut short"),
            ($"\"kind\":\"loop\",\"microOhm\":900000,\"pad\":\"{new string('x', 40_000)}\"}}", "4096"),
        ];
        byte[][] nameless = [[], [0xFF, 0x00, 0xFE], "[]"u8.ToArray(), Encoding.ASCII.GetBytes(
            "{\"a\":" + new string('[', 3000))];
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        TestMeter meter = await site.AddMeterAsync("flat-1");
        await meter.DeliverAsync(Sample.History(site.Now, 20).OfBoot(1));
        CircuitReport before = site.Circuit("flat-1");

        await Task.WhenAll(nameless.Select(payload => meter.PublishAsync(Topics.Of(meter.Id, Topics.Reading), payload)));
        for (int seq = 0; seq < identified.Length; seq++)
        {
            await meter.PublishAsync($"{{\"boot\":2,\"seq\":{seq},\"uptimeMs\":1,{identified[seq].Fields}");
            Assert.Contains(identified[seq].Reason, (await meter.AckAsync(2, seq)).Rejected);
        }

        IReadOnlyList<SetAsideMessage> aside = site.Get<SetAsideQueries>().List(meter: "flat-1").Items;
        Assert.Equal(identified.Length + nameless.Length, aside.Count);
        Assert.All(identified.Zip(aside.Reverse().Skip(nameless.Length)), pair => Assert.Contains(
            pair.First.Reason, pair.Second.Reason));
        Assert.Equal(
            (before.Contact, before.LoopReadings), (site.Circuit("flat-1").Contact, site.Circuit("flat-1").LoopReadings));
        Assert.True(await site.IsHealthyAsync());
    }

    [SkippableTheory, BothSetUps]
    public async Task FaultyMeter_CannotFillTheDiskWithRubbishOrCircuits(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        TestMeter meter = await site.AddMeterAsync("flat-1");
        List<Reading> readings = Sample.History(site.Now, 40).OfBoot(1);
        readings.ForEach(reading => reading.Circuit = $"way {reading.Seq}");

        await meter.DeliverAsync(readings);

        Assert.Equal(280, meter.Acks.Count(ack => ack.Rejected == "the meter already has 200 circuits"));
        Assert.Equal((200, 200), (site.Count("points"), site.Count("set_aside")));
    }

    [SkippableTheory, BothSetUps]
    public async Task Flood_IsHeldBackAndDoesNotStarveAnotherMeter(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        (TestMeter noisy, TestMeter quiet) = (await site.AddMeterAsync("noisy"), await site.AddMeterAsync("quiet"));
        List<Reading> flood = Sample.History(site.Now, 500).OfBoot(1);
        int share = setUp == SetUp.Embedded ? 64 : 2048;
        Task flooding;

        using (new HeldDatabase(site.Get<Database>()))
        {
            flooding = Task.WhenAll(flood.Select(noisy.PublishAsync));
            await Eventually.Holds(() => site.Get<Intake>().Waiting >= share);

            // Mosquitto takes the whole flood at once, and the quiet meter's reading is to come behind it.
            await (setUp == SetUp.ScaleOut ? flooding : Task.CompletedTask);
            await quiet.PublishAsync(flood[0]);
            await Eventually.Holds(() => site.Get<Intake>().Waiting > share);
            Assert.Equal(share + 1, site.Get<Intake>().Waiting);
        }

        await quiet.AckAsync(1, 0);
        await flooding;

        // The embedded broker only slows a sender. Behind Mosquitto, what is over its share has to be sent again.
        await (setUp == SetUp.ScaleOut ? noisy.DeliverAsync(flood[share..], window: 1000) : Task.CompletedTask);
        await Eventually.Holds(() => noisy.Acks.Count == flood.Count);
        Assert.Equal(flood.Count + 1, site.Count("readings"));
    }
}
