using FireRisk.Protocol;
using FireRisk.Risk.Contacts;
using FireRisk.Service.Alerts;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hazards.Tracking;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;
using FireRisk.Testing.Servers;

namespace FireRisk.Service.Tests.Ingest;

/// <summary>One history, delivered to one meter in order and to others in every wrong way.</summary>
[Collection(nameof(OnePostgreSql))]
public class DisorderTests(PostgreSql postgres)
{
    private const long DayMs = TimeSpan.MillisecondsPerDay;

    [SkippableTheory, BothSetUps]
    public async Task Delivery_InAnyOrder_EndsInTheSameEstimates(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        List<Reading> history = History(site.Now);
        Reading[] shuffled = [.. history, .. history[..200]];
        new Random(1).Shuffle(shuffled);

        await DeliverAsync(site, "orderly", history.Chunk(100));
        await DeliverAsync(site, "backlog", [history]);
        await DeliverAsync(site, "reversed", history.AsEnumerable().Reverse().Chunk(300));
        await DeliverAsync(site, "shuffled", shuffled.Chunk(300));
        await DeliverAsync(
            site, "late", [[.. history[..500], .. history[501..1100], .. history[1101..]], [history[500]], [history[1100]]]);

        AssertAllLikeOrderly(site, history, "backlog", "reversed", "shuffled", "late");
    }

    [SkippableTheory, BothSetUps]
    public async Task Delivery_WithAWrongClock_EndsInTheSameEstimates(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        List<Reading> history = History(site.Now);

        await DeliverAsync(site, "orderly", [history]);
        await DeliverAsync(site, "none", Clocked(_ => Reading.Absent));
        await DeliverAsync(site, "unset", Clocked(reading => reading.UptimeMs));
        await DeliverAsync(site, "ahead", Clocked(reading => reading.TimeMs + (3 * DayMs)));
        await DeliverAsync(site, "set-late", Clocked(reading => reading.Seq < 700 ? Reading.Absent : reading.TimeMs));
        await DeliverAsync(site, "jumped", Clocked(reading => reading.TimeMs + (reading.Seq / 100 == 3 ? 9 * DayMs : 0)));

        // Only a status tells a clock that is behind from a backlog.
        TestMeter behind = await DeliverAsync(site, "behind", Clocked(reading => reading.TimeMs - (200 * DayMs)));
        await behind.PublishAsync(
            new MeterStatus { Online = true, SelfTest = SelfTestState.Passed, Boot = 1, UptimeMs = history[^1].UptimeMs });
        await behind.DeliverAsync([history[0]]);
        await Eventually.Holds(() => site.Circuit("behind").LastReading == site.Now);

        AssertAllLikeOrderly(site, history, "none", "unset", "ahead", "set-late", "jumped", "behind");
        Assert.Equal((5 * history.Count) - (history.Count - 800), site.Count("readings WHERE time_estimated = 1"));

        IEnumerable<Reading[]> Clocked(Func<Reading, long> clock)
        {
            List<Reading> readings = History(site.Now);
            readings.ForEach(reading => reading.TimeMs = clock(reading));
            return readings.Chunk(500);
        }
    }

    [Fact]
    public async Task HostClock_ThatWasBehind_MisdatesNothingOnceItIsRight()
    {
        await using Installation site = await Installation.StartAsync(SetUp.Embedded, postgres);
        TestMeter meter = await site.AddMeterAsync("flat-1");
        List<Reading> readings = Sample.History(site.Now.AddDays(2), 1).OfBoot(1);
        var status = new MeterStatus { Online = true, Boot = 1, UptimeMs = readings[^1].UptimeMs };
        await meter.PublishAsync(status);
        await meter.DeliverAsync(readings);
        Assert.Equal(site.Now, site.Circuit("flat-1").LastReading);

        site.Host.Clock.Advance(TimeSpan.FromDays(2));
        await meter.PublishAsync(status);

        await Eventually.Holds(() => site.Circuit("flat-1").LastReading == site.Now);
    }

    // Longer than a checkpoint's 1,024 readings, with two readings at some moments.
    private static List<Reading> History(DateTimeOffset end)
    {
        Reading[] readings =
        [
            .. Sample.History(end, 100, day => 0.001 * Math.Max(0, day - 50)),
            .. Enumerable.Range(0, 6).Select(step => Sample.Load(end.AddDays(-20).AddMinutes(10 * step), amps: 20)),
            Sample.Insulation(end.AddDays(-60), 80),
            Sample.Insulation(end.AddDays(-2), 0.3),
        ];
        return readings.OrderBy(reading => reading.TimeMs).ToList().OfBoot(1);
    }

    private static async Task<TestMeter> DeliverAsync(Installation site, string id, IEnumerable<IEnumerable<Reading>> parts)
    {
        TestMeter meter = await site.AddMeterAsync(id);
        foreach (IEnumerable<Reading> part in parts)
        {
            await meter.DeliverAsync(part, window: 500);
            site.Host.CatchUp();
        }

        return meter;
    }

    private static void AssertAllLikeOrderly(Installation site, List<Reading> history, params string[] meters)
    {
        var alone = new ContactDetector(new ContactSettings { RatedAmps = 16 });
        foreach (Reading loop in history.Where(reading => reading.Kind == ReadingKind.Loop))
        {
            alone.Add(new ContactReading(DateTimeOffset.FromUnixTimeMilliseconds(loop.TimeMs), loop.MicroOhm / 1e6, 20));
        }

        Assert.Equal(alone.Status, site.Circuit("orderly").Contact);
        Assert.Equal(
            [AlertKind.ContactGrowth, AlertKind.Insulation, AlertKind.Overload],
            site.OpenAlerts().Where(alert => alert.Meter == "orderly").Select(alert => alert.Kind).Order());
        Assert.All(meters, meter => Assert.Equal(Estimates(site, "orderly"), Estimates(site, meter)));
    }

    private static List<object?> Estimates(Installation site, string meter)
    {
        CircuitReport circuit = site.Circuit(meter);
        CircuitQueries queries = site.Get<CircuitQueries>();
        return
        [
            .. site.Get<Database>().Read(sql => ReadingTable.Select(
                sql, "point_id = @Id ORDER BY seq", new { circuit.Id })
                .Select(stored => (stored.Reading.Seq, stored.Time)).ToList()),
            circuit.Contact,
            circuit.InspectBy,
            (circuit.Standing.Condition, circuit.Headline, circuit.Doubt, circuit.Ohm, circuit.LoopReadings, circuit.LastReading),
            circuit.Insulation?.State,
            queries.ContactOutlook(circuit)!.RemainingDays,
            .. queries.LoopHistory(circuit),
            .. Enum.GetValues<EpisodeKind>().SelectMany(kind => queries.Episodes(circuit, kind, DateTimeOffset.MinValue)),
            .. site.OpenAlerts().Where(alert => alert.Meter == meter).Select(alert => (alert.Kind, alert.Severity)).Order(),
        ];
    }
}
