using FireRisk.Protocol;
using FireRisk.Service.Alerts;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Monitoring;
using FireRisk.Service.Portfolio;
using FireRisk.Simulator.Demo;
using FireRisk.Web;

namespace FireRisk.Cli.Simulation;

/// <summary>The demo's meters around a running host. Those with firmware reach it through MQTT and no other way.</summary>
internal sealed class DemoFleet : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromMinutes(1);

    private readonly FireRiskHost _host;
    private readonly TimeProvider _time;
    private readonly DemoMeter[] _meters;
    private readonly DemoBlockFeed? _block;

    private DemoFleet(FireRiskHost host, DemoFolder folder)
    {
        DateTimeOffset start = folder.Start;
        _host = host;
        _time = host.Get<TimeProvider>();
        _meters = [.. DemoSite.Boards().AsParallel().AsOrdered().Select((board, number) => new DemoMeter(board, number, start))];

        // A folder from the demo of release 0.1.0 has no such block.
        bool hasBlock = host.Get<SiteStore>()
            .Current.Site.Meters.Any(id => id.StartsWith(DemoBlock.Prefix, StringComparison.Ordinal));
        _block = hasBlock ? new DemoBlockFeed(host, folder) : null;
    }

    public int Count => _meters.Length + (_block?.Count ?? 0);

    /// <summary>Describes the demo's site to the host, unless an earlier run has, and builds its meters.</summary>
    public static DemoFleet Install(FireRiskHost host, DemoFolder folder)
    {
        SiteStore sites = host.Get<SiteStore>();
        if (sites.Current.Site.Buildings.Count == 0)
        {
            host.Get<SiteImport>().Run(DemoSite.Yaml, "the demo's site", "demo");
        }

        return new DemoFleet(host, folder);
    }

    /// <summary>Returns once the host has estimated everything that the meters measured since it last heard from them.</summary>
    public async Task DeliverHistoryAsync(CancellationToken cancellation)
    {
        _host.Get<Estimates>().CatchUp();
        ApplyRepairs();
        DateTimeOffset now = _time.GetUtcNow();
        Task block = Task.Run(() => _block?.StoreHistory(now, cancellation), cancellation);
        Dictionary<DemoMeter, DateTimeOffset> heard = _meters.ToDictionary(meter => meter, meter => LastHeard(meter, now));
        await Parallel.ForEachAsync(_meters, cancellation, (meter, token) =>
        {
            meter.LiveThrough(heard[meter], now, token);
            return ValueTask.CompletedTask;
        });

        MeterRegistry registry = _host.Get<MeterRegistry>();
        foreach (DemoMeter meter in _meters)
        {
            string id = meter.Meter.Id;
            meter.Meter.Commission(_host.Mqtt!, (registry.Find(id) is null ? registry.Add(id)[0] : registry.Rotate(id)).Password);
        }

        await Task.WhenAll(
            _meters.Select(meter => Task.Run(() => meter.Meter.DeliverAsync(cancellation), cancellation)).Append(block));
        _host.Get<Estimates>().CatchUp();
    }

    /// <summary>Keeps every meter's clock level with the real one, until cancelled.</summary>
    public async Task RunLiveAsync(CancellationToken cancellation)
    {
        using var ticks = new PeriodicTimer(Tick, _time);
        for (long tick = 0; await ticks.WaitForNextTickAsync(cancellation); tick++)
        {
            if (tick % 20 == 0)
            {
                ApplyRepairs();
                _block?.ApplyRepairs();
            }

            DateTimeOffset now = _time.GetUtcNow();
            await (_block?.RunToAsync(now, cancellation) ?? Task.CompletedTask);
            foreach (DemoMeter meter in _meters)
            {
                // When the computer has slept, so have the meters.
                meter.Meter.Board.Clock.SkipTo(now - LongestCatchUp);
                meter.RunTo(now, cancellation);
            }
        }
    }

    public void Dispose()
    {
        Array.ForEach(_meters, meter => meter.Dispose());
        _block?.Dispose();
    }

    private DateTimeOffset LastHeard(DemoMeter meter, DateTimeOffset now)
    {
        DateTimeOffset? last = _host.Get<CircuitQueries>().Circuit(meter.Meter.Id, Reading.MainCircuit)?.LastReading;
        return last > now - DemoSite.History ? last.Value : now - DemoSite.History;
    }

    private void ApplyRepairs()
    {
        foreach (DemoMeter meter in _meters)
        {
            long board = _host.Get<PortfolioQueries>().Board(meter.Meter.Id)?.Id ?? 0;
            if (_host.Get<VisitLog>().Of(board).Where(visit => visit.Kind != VisitKind.Inspection)
                .Min(visit => (DateTimeOffset?)visit.Time) is { } repaired)
            {
                meter.Repair(repaired);
            }
        }
    }
}
