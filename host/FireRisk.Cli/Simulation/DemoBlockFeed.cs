using FireRisk.Risk.Samples;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards.Sections;
using FireRisk.Service.Hazards.Watching;
using FireRisk.Service.Ingest.Samples;
using FireRisk.Service.Portfolio;
using FireRisk.Simulator.Blocks;
using FireRisk.Simulator.Demo;
using FireRisk.Web;
using MQTTnet.Exceptions;

namespace FireRisk.Cli.Simulation;

/// <summary>
/// The demo's three-phase block around a running host. Its past is stored directly, and its present comes over MQTT.
/// </summary>
internal sealed class DemoBlockFeed(FireRiskHost host, DemoFolder folder) : IDisposable
{
    // A third of the past's samples is enough, and keeps the start quick.
    private const long PastEveryMs = 30_000;
    private const long KeptMs = 10_000;
    private const int DaysAtOnce = 4;

    private readonly DemoBlock _block = new(folder.Start + DemoSite.History);
    private readonly Dictionary<CheapMeter, MeterPublisher> _publishers = [];
    private DateTimeOffset _livedUntil;

    public int Count => _block.Meters.Count;

    public void StoreHistory(DateTimeOffset now, CancellationToken cancellation)
    {
        MeterRegistry registry = host.Get<MeterRegistry>();
        foreach (CheapMeter meter in _block.Meters)
        {
            string password = (registry.Find(meter.Id) is null ? registry.Add(meter.Id)[0] : registry.Rotate(meter.Id)).Password;
            _publishers[meter] = new MeterPublisher(meter.Id, password, host.Mqtt!);
        }

        ApplyRepairs();
        DateTimeOffset from = now - DemoBlock.History - TimeSpan.FromDays(1);
        _livedUntil = LastStored() is { } stored && stored > from ? stored : from;
        _block.LiveUntil(_livedUntil, (CheapMeter _, in Sample _) => { });
        host.Get<WatchKeeper>().After(() => StoreUntil(now, cancellation));
    }

    public async Task RunToAsync(DateTimeOffset now, CancellationToken cancellation)
    {
        // When the computer has slept, what the meters have missed is their past.
        if (now - _livedUntil > TimeSpan.FromMinutes(1))
        {
            StoreUntil(now, cancellation);
        }

        foreach ((CheapMeter meter, Sample sample) in LiveUntil(now, _ => true))
        {
            foreach ((string topic, string payload) in MakersMessages.Messages(DemoBlock.MakerOf(meter), meter.Id, sample))
            {
                try
                {
                    await _publishers[meter].PublishAsync(topic, payload, cancellation);
                }
                catch (MqttCommunicationException)
                {
                    // As when a visitor has revoked it. It falls silent, like a real one.
                }
            }
        }
    }

    public void ApplyRepairs()
    {
        foreach (CheapMeter meter in _block.Meters)
        {
            long board = host.Get<PortfolioQueries>().Board(meter.Id)?.Id ?? 0;
            IEnumerable<Visit> repairs = host.Get<VisitLog>().Of(board)
                .Where(visit => visit is { Kind: not VisitKind.Inspection, PartOf: null });
            if (repairs.Min(visit => (DateTimeOffset?)visit.Time) is { } repaired)
            {
                _block.Repair(meter, repaired);
            }
        }
    }

    public void Dispose() => _publishers.Values.ToList().ForEach(publisher => publisher.Dispose());

    private DateTimeOffset? LastStored()
    {
        long? building = host.Get<PortfolioQueries>().Board(_block.Meters[0].Id)?.BuildingId;
        return host.Get<SectionQueries>().Watch(building ?? 0)?.LastSample;
    }

    private void StoreUntil(DateTimeOffset now, CancellationToken cancellation)
    {
        while (_livedUntil < now)
        {
            cancellation.ThrowIfCancellationRequested();
            DateTimeOffset until = new[] { now, _livedUntil.AddDays(DaysAtOnce) }.Min();
            foreach (IGrouping<CheapMeter, Sample> samples in LiveUntil(until, timeMs => timeMs % PastEveryMs < KeptMs)
                .GroupBy(each => each.Meter, each => each.Sample))
            {
                host.Get<SampleIntake>().Store(samples.Key.Id, samples);
            }
        }
    }

    private List<(CheapMeter Meter, Sample Sample)> LiveUntil(DateTimeOffset time, Func<long, bool> isWanted)
    {
        List<(CheapMeter, Sample)> samples = [];
        _block.LiveUntil(time, (CheapMeter meter, in Sample sample) =>
        {
            if (isWanted(sample.TimeMs))
            {
                samples.Add((meter, sample));
            }
        });
        _livedUntil = time;
        return samples;
    }
}
