using FireRisk.Protocol;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;

namespace FireRisk.Service.Tests.Web;

/// <summary>Two buildings with a board in each state, for the tests that only look.</summary>
public sealed class SampleSite : IAsyncLifetime
{
    /// <summary>The name of a building, and of a board and a circuit in it.</summary>
    public const string Awkward = "=1+1 <img src=x> \"Ø'&";

    internal Dashboard Dashboard { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Dashboard = await Dashboard.StartAsync();
        TestHost host = Dashboard.Host;
        string awkward = $"'{Awkward.Replace("'", "''")}'";
        host.Get<SiteImport>().Run($$"""
            buildings:
              - name: Mill
                address: 4 Weir Street
                boards:
                  - { name: Sound, meter: sound }
                  - { name: Loose, meter: loose }
                  - { name: Damp, meter: damp }
                  - { name: New, meter: new }
                  - { name: Old, meter: old }
                  - { name: Revoked, meter: revoked }
                  - { name: Bare }
              - name: {{awkward}}
                boards:
                  - { name: {{awkward}}, meter: odd }
            """);
        DateTimeOffset now = host.Now;
        Reading[] loads = [Sample.Load(now.AddMinutes(-20), 5), Sample.Load(now.AddMinutes(-10), 17), Sample.Load(now, 5)];
        host.Import("sound", [.. Sample.History(now, 60), .. Tests(now, 200, 200, 200, 200)]);
        host.Import("loose", Sample.LooseJoint(now));
        host.Import(
            "damp", [.. Sample.History(now, 60), .. Tests(now.AddDays(-30), 80, 20), Sample.Insulation(now, 5, 1.02, 1.05)]);
        host.Import("new", [.. Sample.History(now, 1), .. loads]);
        host.Import("old", Sample.History(now.AddDays(-20), 40));
        host.Import("revoked", Sample.History(now, 60));
        host.Get<MeterRegistry>().Revoke("revoked");
        Reading failed = Sample.Insulation(now, 0.2);
        failed.Circuit = Awkward;
        host.Import("odd", [.. Sample.History(now, 60), failed]);
    }

    public async Task DisposeAsync() => await Dashboard.DisposeAsync();

    private static IEnumerable<Reading> Tests(DateTimeOffset last, params double[] megaohms) =>
        megaohms.Select((megaohm, index) => Sample.Insulation(last.AddDays(30 * (index + 1 - megaohms.Length)), megaohm));
}

[CollectionDefinition(nameof(SampleSite))]
public sealed class SharedSampleSite : ICollectionFixture<SampleSite>;
