using System.Text.Json;
using System.Text.RegularExpressions;
using FireRisk.Protocol;
using FireRisk.Risk.Contacts;
using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hosting;
using FireRisk.Service.Portfolio;
using FireRisk.Simulator.Bench;
using FireRisk.Simulator.Boards;
using FireRisk.Web;

namespace FireRisk.Cli.Tests.Commissioning;

/// <summary>From the firmware, through the cable and a file, to the host's estimates.</summary>
public class OfflineMeterTests
{
    [SkippableFact]
    public async Task Recalibration_NeverLooksLikeContactGrowth()
    {
        using var laptop = new Laptop(meter => Live(meter, days: 30));
        await laptop.Calibrate("loop");
        laptop.Bench.Pause();
        Live(laptop.Bench.Meter, days: 20);
        laptop.Bench.Resume();
        string pulled = (await laptop.Json("meter", "pull", "-o", laptop.Output)).GetProperty("file").GetString()!;

        // The uncalibrated meter read 0.45 Ω as 8 % less, so the step is 33 mΩ: 8 W at 16 A, were it a joint.
        (ContactStatus status, bool alerted) = await DeliverAsync(laptop, pulled, "with-ids");
        Assert.Equal((ContactState.Healthy, false), (status.State, alerted));
        Assert.Equal(0.45, status.BaselineOhm, 0.01);

        string stripped = Regex.Replace(await File.ReadAllTextAsync(pulled), "\"calibration\": \\d+", "\"calibration\": 0");
        Assert.True((await DeliverAsync(laptop, laptop.Scratch.Write("stripped.json", stripped), "without-ids")).Alerted);
    }

    [SkippableFact]
    public async Task PulledReadings_AreStoredOnce_EvenWhenTheMeterSendsThemLater()
    {
        using var laptop = new Laptop(meter => Live(meter, days: 2));
        string data = laptop.Scratch.PathOf("data");
        await using FireRiskHost host = await FireRiskHost.StartAsync(ServiceSettings.OnFreePorts(data));
        string password = host.Get<MeterRegistry>().Add("flat-12")[0].Password;

        JsonElement pull = await laptop.Json("meter", "pull", "-o", laptop.Output);
        (string file, int count) = (pull.GetProperty("file").GetString()!, pull.GetProperty("readings").GetInt32());
        JsonElement receipts = await Run.Json("meter", "deliver", file, file, "--data", data);

        Assert.InRange(count, 12, 40);
        Assert.Equal(count + 1, (await File.ReadAllLinesAsync(pull.GetProperty("csv").GetString()!)).Length);
        Assert.Equal([count, 0], receipts.EnumerateArray().Select(receipt => receipt.GetProperty("added").GetInt32()));
        Assert.Null(host.Get<MeterRegistry>().Find("flat-12")!.LastSeen);

        await laptop.Json("meter", "configure", "--password", password, "--broker", $"{host.Mqtt}");
        await Eventually.Holds(() => laptop.Bench.Meter.Firmware.Outbox.Count == 0);
        string[] rows = (await Run.Firerisk("export", "--data", data)).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(
            Enumerable.Range(0, rows.Length - 1).Select(seq => $"{seq}").Order(),
            rows.Skip(1).Select(row => row.Split(',')[2]).Order());
        Assert.InRange(rows.Length - 1, count, count + 2);
    }

    // The meter wakes every four hours, which keeps weeks of simulated life short.
    private static void Live(BenchMeter meter, int days)
    {
        for (int wake = 0; wake < 6 * days; wake++)
        {
            meter.Board.Clock.SkipTo(meter.Board.Clock.Now.AddHours(4));
            Assert.True(meter.Board.MeasureLoop(meter.Firmware.Instrument, meter.Step));
        }
    }

    private static async Task<(ContactStatus Status, bool Alerted)> DeliverAsync(Laptop laptop, string file, string folder)
    {
        string data = laptop.Scratch.PathOf(folder);
        await Run.Json("meter", "add", "flat-12", "--data", data);
        await Run.Json("meter", "deliver", file, "--data", data);
        await using var host = FireRiskHost.Open(ServiceSettings.OnFreePorts(data));
        return (
            host.Get<CircuitQueries>().Circuit("flat-12", Reading.MainCircuit)!.Contact!,
            host.Get<AlertQueries>().List(new AlertFilter { Resolved = null })
                .Items.Any(alert => alert.Kind == AlertKind.ContactGrowth));
    }
}
