using System.Reflection;
using System.Text;
using FireRisk.Protocol;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hazards.Tracking;
using FireRisk.Service.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace FireRisk.Service.Tests.Architecture;

/// <summary>What must hold for a field, a kind of reading or a hazard to be added safely.</summary>
public class ExtensionTests
{
    // The protocol says which numbers a kind has. One that the table or the export did not follow would be lost in silence.
    [Fact]
    public async Task EveryNumberOfTheProtocol_IsStoredAndExported()
    {
        string[] notExported = ["UptimeMs", "UncertaintyKiloOhm", "RatedMilliAmps"];
        await using TestHost host = await TestHost.StartAsync();
        using var meter = new TestMeter("flat-1", host.Get<MeterRegistry>().Add("flat-1")[0].Password, () => host.Running.Mqtt!);
        await meter.ConnectAsync();
        List<Reading> sent = [.. Enum.GetValues<ReadingKind>().Select(kind => WithEveryNumber(kind, host.Now))];
        await meter.DeliverAsync(sent);

        List<StoredReading> stored =
            host.Get<Database>().Read(sql => ReadingTable.Select(sql, "TRUE ORDER BY seq", new { }).ToList());

        Assert.All(Numbers(), number => Assert.Contains(sent, reading => (long)number.GetValue(reading)! != Reading.Absent));
        stored.ForEach(one => one.Reading.Boot = sent[0].Boot);
        Assert.Equal(sent.Select(Json), stored.Select(one => Json(one.Reading)));
        foreach (PropertyInfo number in Numbers().Where(number => !notExported.Contains(number.Name)))
        {
            Reading reading = sent.First(reading => (long)number.GetValue(reading)! != Reading.Absent);
            string before = await CsvAsync(reading);
            number.SetValue(reading, (long)number.GetValue(reading)! + 1);
            Assert.True(before != await CsvAsync(reading), $"{number.Name} is not exported.");
        }

        static string Json(Reading reading) => Encoding.UTF8.GetString(ReadingJson.Encode(reading));

        static async Task<string> CsvAsync(Reading reading)
        {
            using var csv = new StringWriter();
            await ReadingExport.WriteAsync(csv, "flat-1", [(reading, false)]);
            return csv.ToString();
        }
    }

    [Fact]
    public async Task AKindFromNewerFirmware_IsAcknowledgedAndKeptOnce()
    {
        const string Message = """{"boot":1,"seq":0,"uptimeMs":5000,"kind":"arcing","bursts":3}""";
        await using TestHost host = await TestHost.StartAsync();
        using var meter = new TestMeter("flat-1", host.Get<MeterRegistry>().Add("flat-1")[0].Password, () => host.Running.Mqtt!);
        await meter.ConnectAsync();

        await meter.PublishAsync(Message);
        await meter.PublishAsync(Message);
        await meter.DeliverAsync(new List<Reading> { Sample.Loop(host.Now, 0.45) }.OfBoot(2));

        Assert.Null((await meter.AckAsync(1, 0)).Rejected);
        byte[] kept = Assert.Single(host.Get<Database>().Read(sql => sql.Query<byte[]>("SELECT payload FROM unknown_readings")));
        Assert.Equal(Message, Encoding.UTF8.GetString(kept));
    }

    [Fact]
    public async Task AddingAHazard_ReplaysThatOneAlone()
    {
        Counter old = new("old"), added = new("added");
        List<Hazard> installed = [old];
        await using TestHost host = await TestHost.StartAsync(
            replace: services => installed.ForEach(hazard => services.AddSingleton(hazard)));
        host.Get<MeterRegistry>().Add("flat-1");
        host.Import("flat-1", Sample.History(host.Now, days: 10));
        await host.StopAsync();
        old.Taken.Clear();

        installed.Add(added);
        await host.RestartAsync();
        host.CatchUp();

        Assert.Equal(120, added.Taken.Distinct().Count());
        Assert.Empty(old.Taken);
    }

    private static IEnumerable<PropertyInfo> Numbers() =>
        typeof(Reading).GetProperties().Where(property => property.PropertyType == typeof(long));

    /// <summary>Offers every number there is, each with its own value, and keeps those that the protocol takes.</summary>
    private static Reading WithEveryNumber(ReadingKind kind, DateTimeOffset time)
    {
        var reading = new Reading { Kind = kind };
        long value = 9000;
        Numbers().ToList().ForEach(number => number.SetValue(reading, value -= 100));
        (reading.Seq, reading.TimeMs, reading.PeakMilliAmps) = ((long)kind, time.ToUnixTimeMilliseconds(), 9900);
        byte[] json = ReadingJson.Encode(reading);
        Assert.True(ReadingJson.TryParse(json, 0, json.Length, out Reading taken, out string refusal), refusal);
        return taken;
    }

    private sealed class Counter(string name) : TrackedHazard, ITracker
    {
        public System.Collections.Concurrent.ConcurrentQueue<long> Taken { get; } = new();

        public override string Name => name;

        public override IReadOnlyList<AlertKind> Kinds => [];

        public override int StateVersion => 1;

        public Severity? Alarm => null;

        public object? Gist => null;

        public override (double, double) Basis(PointLimits limits) => (0, 0);

        public override ITracker Start(long point, PointLimits limits) => this;

        public override ITracker Restore(int version, BinaryReader saved, long point, PointLimits limits) => this;

        public override void Judge(BoardCase board)
        {
        }

        public void Add(StoredReading reading, RollUps rollUps) => Taken.Enqueue(reading.Reading.TimeMs);

        public void Add(Visit repair)
        {
        }

        public void Flush(RollUps rollUps, bool rewound)
        {
        }

        public void Save(BinaryWriter saved)
        {
        }
    }
}
