using System.Text;
using FireRisk.Protocol;
using FireRisk.Service.Evidence;
using FireRisk.Service.Evidence.Samples;
using FireRisk.Service.Ingest.Samples;
using FireRisk.Service.Storage;
using FireRisk.Testing.Histories;
using MainsSample = FireRisk.Risk.Samples.Sample;

namespace FireRisk.Service.Tests.Samples;

internal static class Sending
{
    /// <summary>Publishes, and returns once the host has decoded it.</summary>
    public static async Task SayAsync(this TestHost host, TestMeter meter, string topic, string payload)
    {
        SampleIntake intake = host.Get<SampleIntake>();
        long before = intake.Messages;
        await meter.PublishAsync(topic, Encoding.UTF8.GetBytes(payload));
        Assert.True(SpinWait.SpinUntil(() => intake.Messages > before, Eventually.Deadline), $"{topic} did not arrive.");
    }

    /// <summary>Plays messages at their times, by the host's clock.</summary>
    public static async Task PlayAsync(this TestHost host, TestMeter meter, IEnumerable<DeviceMessage> messages)
    {
        foreach (DeviceMessage message in messages)
        {
            host.Clock.SetUtcNow(message.Time);
            await host.SayAsync(meter, message.Topic, message.Payload);
        }
    }

    /// <summary>Lets so much time pass in silence, and all that follows from it happen.</summary>
    public static void Rest(this TestHost host, TimeSpan time)
    {
        host.Get<SampleIntake>().Flush();
        host.Clock.Advance(time);
        while (host.Get<SampleUpkeep>().Tidy())
        {
        }

        host.CatchUp();
    }

    public static List<MainsSample> SamplesOf(this TestHost host, string meter)
    {
        host.Get<SampleIntake>().Flush();
        return host.Get<Database>().Read(sql => SampleTable.Of(sql, meter, Reading.MainCircuit, 0, long.MaxValue));
    }

    public static List<StoredReading> ReadingsOf(this TestHost host, string meter, ReadingKind kind) =>
        host.Get<Database>().Read(sql =>
        ReadingTable.Select(sql, "boot_id IN (SELECT id FROM boots WHERE meter = @meter) ORDER BY time", new { meter })
            .Where(stored => stored.Reading.Kind == kind).ToList());

    public static DeviceRecord DeviceOf(this TestHost host, string meter)
    {
        host.Get<SampleIntake>().Flush();
        return host.Get<Database>().Read(sql => DeviceRecord.Find(sql, meter))!;
    }
}
