using System.Net;
using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.Ingest;
using FireRisk.Service.People;

namespace FireRisk.Service.Tests.Metrics;

public sealed class MetricsTests
{
    [Fact]
    public async Task Metrics_CountWhatAMeterSentAndWhatFollowed_ForAUserOfAllBuildings()
    {
        await using TestHost host = await TestHost.StartAsync();
        using Person prometheus = Person.WithToken(host, Role.Viewer),
            limited = Person.WithToken(host, Role.Manager, "Unassigned");
        using var meter = new TestMeter("flat", host.Get<MeterRegistry>().Add("flat")[0].Password, () => host.Running.Mqtt!);
        string loop = """{"boot":7,"seq":0,"uptimeMs":1000,"kind":"loop","microOhm":451200}""";
        string failed = """{"boot":7,"seq":1,"uptimeMs":2000,"kind":"insulation","volts":500,"r60KiloOhm":100}""";
        await meter.ConnectAsync();
        foreach (string message in (string[])[loop, failed, loop, "not JSON"])
        {
            await meter.PublishAsync(message);
        }

        await Eventually.Holds(() => host.Get<Intake>().Counts.SetAside == 1);
        host.CatchUp();

        string[] lines = (await prometheus.GetAsync("/metrics")).Body.Split('\n');

        Assert.Superset(
            new HashSet<string>
            {
                "firerisk_readings_stored_total 2", "firerisk_readings_duplicate_total 1", "firerisk_messages_set_aside_total 1",
                "firerisk_meters_connected 1", "firerisk_database_writable 1", "firerisk_circuits_pending 0",
                """firerisk_boards{condition="critical"} 1""", """firerisk_boards{condition="no-data"} 0""",
                """firerisk_alerts_unresolved{severity="critical"} 1""",
            },
            lines.ToHashSet());
        string manual = await File.ReadAllTextAsync(Repository.PathOf("docs/api.md"));
        Assert.All(
            lines.Where(line => line.StartsWith("# TYPE firerisk_", StringComparison.Ordinal)),
            line => Assert.Contains($"`{line.Split(' ')[2]}", manual));
        Assert.Equal(HttpStatusCode.Forbidden, (await limited.GetAsync("/metrics")).Status);
    }
}
