using System.Diagnostics;
using System.Text.Json;
using FireRisk.Protocol;
using FireRisk.Service.Alerts;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;
using FireRisk.Service.Tests;
using FireRisk.Testing.Servers;
using FireRisk.Web;

namespace FireRisk.Cli.Tests.Hosting;

/// <summary>`firerisk serve` as a real process.</summary>
public class ServeTests
{
    [SkippableFact]
    public async Task Kill9_InMidFlow_LosesNoAcknowledgedReadingAndStoresEachOnce()
    {
        using var data = new DataFolder();
        ServedHost? host = null;
        using TestMeter meter = await data.AddMeterAsync("flat-1", () => host!.Mqtt);
        List<Reading> history = Sample.History(DateTimeOffset.UtcNow, 600, day => 0.001 * Math.Max(0, day - 550)).OfBoot(1);

        foreach (int killAfter in (int[])[300, 2500])
        {
            Task sending;
            using (host = await data.ServeAsync())
            {
                await meter.ConnectAsync();
                sending = Task.WhenAll(
                    history.ExceptBy(meter.Acks.Select(ack => ack.Seq), reading => reading.Seq).Select(meter.PublishAsync));
                await meter.AckAsync(1, Math.Max(killAfter, meter.Acks.Count));
            }

            await Task.WhenAny(sending);
            HashSet<string> stored = [.. (await data.ExportAsync()).Select(line => line.Split(',')[2])];
            Assert.All(meter.Acks, ack => Assert.Contains($"{ack.Seq}", stored));
        }

        await using FireRiskHost restarted = await data.StartAsync();
        using var again = new TestMeter(meter.Id, meter.Password, () => restarted.Mqtt!);
        await again.DeliverAsync(history, window: 1000);
        Assert.Equal(history.Select(reading => $"{reading.Seq}"), (await data.ExportAsync()).Select(line => line.Split(',')[2]));
        Assert.Single(await data.AlertsAsync(), alert => alert.Kind == AlertKind.ContactGrowth);
        Assert.Equal(history.Count, restarted.Get<CircuitQueries>().Circuit("flat-1")!.LoopReadings);
    }

    [SkippableFact]
    public async Task FullDisk_MeansNoAckAndFailingHealth_UntilThereIsRoom()
    {
        string prlimit = Needs.Program("prlimit");
        using var data = new DataFolder();
        using ServedHost host = await data.ServeAsync("--log-format", "json");
        using TestMeter meter = await data.AddMeterAsync("flat-1", () => host.Mqtt);
        List<Reading> history = DataFolder.History();
        await meter.DeliverAsync(history[..100]);

        await LimitFilesAsync("1");
        Task rest = meter.DeliverAsync(history[100..]);
        await host.Server.SaysAsync("Cannot store readings");
        Assert.False(await host.IsHealthyAsync());
        Assert.Equal(100, meter.Acks.Count);

        await LimitFilesAsync("unlimited");
        await rest;
        await Eventually.Holds(host.IsHealthyAsync);
        Assert.Equal(0, await host.StopAsync());
        Assert.Equal(history.Count, (await data.ExportAsync()).Length);

        // A clean stop leaves one file, and a log in which each line is an event.
        Assert.False(File.Exists(data.PathOf(SqliteDatabase.FileName + "-wal")));
        Assert.DoesNotContain(meter.Password!, host.Server.Error);
        Assert.Contains(
            host.Server.Error.Split('\n').Select(line => JsonSerializer.Deserialize<JsonElement>(line)).ToList(),
            line => line.GetProperty("State").TryGetProperty("Database", out _)
                && line.GetProperty("LogLevel").GetString() == "Error");

        // The kernel then refuses the host's writes, as it would on a full disk.
        async Task LimitFilesAsync(string bytes)
        {
            using var limit = Process.Start(prlimit, [$"--pid={host.Server.Process.Id}", $"--fsize={bytes}:"]);
            await limit.WaitForExitAsync();
            Assert.Equal(0, limit.ExitCode);
        }
    }

    [SkippableFact]
    public async Task TwoHosts_OneKilled_LoseNothingAndRaiseTheAlertsOfASingleHostOnce()
    {
        using var postgres = new PostgreSql();
        string database = await postgres.NewDatabaseAsync();
        using DataFolder data = new(new { postgres = database }), single = new();
        Mosquitto? broker = null;
        List<TestMeter> meters = [];
        List<Reading>[] histories = [.. Enumerable.Range(1, 4).Select(DataFolder.History)];
        await using (FireRiskHost alone = await single.StartAsync())
        {
            foreach (List<Reading> history in histories)
            {
                meters.Add(await data.AddMeterAsync($"flat-{meters.Count}", () => broker!.Address));
                using TestMeter same = await single.AddMeterAsync(meters[^1].Id, () => alone.Mqtt!);
                await same.DeliverAsync(history);
            }
        }

        JsonElement login = (await data.JsonAsync("mosquitto", data.PathOf("broker"))).GetProperty("logins")[0];
        using Mosquitto mosquitto = broker = await Mosquitto.StartAsync($"include_dir {data.PathOf("broker")}");
        data.Configure(
            new { postgres = database, broker = $"mqtt://{broker.Address}", brokerPassword = login.GetProperty("password") });
        using ServedHost killed = await data.ServeAsync(), survivor = await data.ServeAsync();
        await Task.WhenAll(
            killed.Server.SaysAsync("Connected to the broker"), survivor.Server.SaysAsync("Connected to the broker"));

        Task delivered = Task.WhenAll(meters.Zip(histories, (meter, history) => meter.DeliverAsync(history, window: 16)));
        await meters[0].AckAsync(1, 600);
        killed.Dispose();
        await delivered;

        meters.ForEach(meter => meter.Dispose());
        Assert.Equal(await single.ExportAsync(), await data.ExportAsync());
        Assert.Equal(4, (await single.AlertsAsync()).Count);
        Assert.Equal(Essence(await single.AlertsAsync()), Essence(await data.AlertsAsync()));

        static IEnumerable<(string?, string, Severity)> Essence(IEnumerable<Alert> alerts) =>
            alerts.Select(alert => (alert.Meter, alert.Kind, alert.Severity)).Order();
    }
}
