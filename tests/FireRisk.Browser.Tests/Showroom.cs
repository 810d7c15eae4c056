using FireRisk.Protocol;
using FireRisk.Service.Editing;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hosting;
using FireRisk.Service.Monitoring;
using FireRisk.Service.People;
using FireRisk.Web;

namespace FireRisk.Browser.Tests;

/// <summary>A host with no login and a board in most states, shared by tests that change nothing.</summary>
public sealed class Showroom : IAsyncLifetime, IDisposable
{
    private const string Site = """
        buildings:
          - name: 4 Mill Lane
            boards:
              - name: Loose
                meter: m-loose
                circuits: [{ name: sockets, breaker: C16, cable: { metres: 55, mm2: 2.5, metal: aluminium } }]
              - { name: Damp, meter: m-damp }
              - { name: Failed, meter: m-failed }
              - { name: Sound, meter: m-sound }
              - { name: New, meter: m-new }
              - { name: Old, meter: m-old }
              - { name: Bare }
        """;

    private readonly Scratch _data = new();
    private readonly DateTimeOffset _now = DateTimeOffset.UtcNow;
    private FireRiskHost _host = null!;

    public Uri Http => _host.Http;

    public async Task InitializeAsync()
    {
        _host = await FireRiskHost.StartAsync(ServiceSettings.OnFreePorts(_data.Folder) with { Demo = true });
        _host.Get<SiteImport>().Run(Site);
        _host.Get<UserStore>().Add(new UserDetails("Estate manager", "manager@example.org", Role.Admin));
        Import("m-loose", Loop(90, 0, daysAgo => 0.001 * Math.Max(0, 50 - daysAgo)));
        Import("m-damp", [Insulation(60, 80, rise: 2), Insulation(30, 20, rise: 1.5), Insulation(0, 5, rise: 1.02)]);
        Import("m-failed", [Insulation(0, 0.2, rise: 1.1)]);
        Import("m-sound", Loop(60, 0));
        Import("m-new", Loop(1, 0));
        Import("m-old", Loop(60, 20));
        _host.Get<Estimates>().CatchUp();
    }

    public async Task DisposeAsync() => await _host.DisposeAsync();

    public void Dispose() => _data.Dispose();

    private void Import(string meter, IEnumerable<Reading> readings) =>
        _host.Get<ReadingImport>().Add(readings.Select(reading => (meter, reading)));

    private IEnumerable<Reading> Loop(double fromDaysAgo, double toDaysAgo, Func<double, double>? excessOhm = null)
    {
        var noise = new Random(1);
        for (double daysAgo = fromDaysAgo; daysAgo >= toDaysAgo; daysAgo -= 0.125)
        {
            yield return new Reading
            {
                Kind = ReadingKind.Loop,
                TimeMs = _now.AddDays(-daysAgo).ToUnixTimeMilliseconds(),
                MicroOhm = (long)(1e6 * (0.45 + (0.01 * noise.NextDouble()) + (excessOhm?.Invoke(daysAgo) ?? 0))),
            };
        }
    }

    private Reading Insulation(double daysAgo, double megaohm, double rise) => new()
    {
        Kind = ReadingKind.Insulation,
        TimeMs = _now.AddDays(-daysAgo).ToUnixTimeMilliseconds(),
        R15KiloOhm = (long)(1000 * megaohm / rise),
        R60KiloOhm = (long)(1000 * megaohm),
        R600KiloOhm = (long)(1000 * megaohm * rise * rise),
    };
}
