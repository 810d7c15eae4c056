using System.Text.Json;
using FireRisk.Protocol;
using FireRisk.Service.Calibrations;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.Storage;
using FireRisk.Simulator.Bench;
using FireRisk.Simulator.Monitors;
using FireRisk.Web;

namespace FireRisk.Cli.Tests.Commissioning;

/// <summary>The steps of docs/monitors.md, from a board with no settings to what a host holds.</summary>
public sealed class MonitorToHostTests
{
    [SkippableTheory]
    [InlineData("ipem", "3", 3)]
    [InlineData("circuitsetup", "1", 1)]
    public async Task AMonitor_IsCommissionedAndCalibrated_AndAnswersTheHost(string board, string phases, int loops)
    {
        using var laptop = new Laptop(BoardCircuit.Named(board));
        string data = laptop.Scratch.PathOf("data");
        await using FireRiskHost host = await FireRiskHost.StartAsync(ServiceSettings.OnFreePorts(data));
        string password = host.Get<MeterRegistry>().Add("m1")[0].Password;

        await laptop.Json("meter", "configure", "--id", "m1", "--phases", phases, "--amps", "63", "--clamp", "4=residual");
        JsonElement calibrated = await laptop.Calibrate("mains");
        await Run.Json("meter", "deliver", calibrated.GetProperty("record").GetString()!, "--data", data);
        await laptop.Json("meter", "configure", "--password", password, "--broker", $"{host.Mqtt}");
        await laptop.Json("meter", "live", "--count", "60");

        Assert.Equal(RequestState.Done, (await AskAsync(MeterCommand.SelfTest)).State);
        MeterRequest measured = await AskAsync(MeterCommand.MeasureLoop);
        Assert.True(measured.State == RequestState.Done, measured.Outcome);
        await UntilAsync(() => Loops().Count == loops);

        long id = calibrated.GetProperty("calibration").GetInt64();
        Assert.True(Meter() is { SelfTest: SelfTestState.Passed, Firmware: not null, RatedAmps: 63 }, $"{Meter()}");
        Assert.Null(Meter().Refusal);
        Assert.Equal(id, Meter().Calibration);
        Assert.NotNull(host.Get<CalibrationLog>().Find("m1", id));
        Assert.All(Loops(), loop => Assert.Equal((MonitorBench.SupplyOhm, id), (Math.Round(loop.MicroOhm / 1e6, 2), loop.Id)));
        Assert.Equal(loops, Loops().DistinctBy(loop => loop.Point).Count());

        MeterRecord Meter() => host.Get<MeterRegistry>().Find("m1")!;

        List<(long Point, long MicroOhm, long Id)> Loops() => host.Get<Database>().Read(sql => sql.Query<(long, long, long)>(
            "SELECT point_id, micro_ohm, calibration FROM readings WHERE micro_ohm IS NOT NULL"));

        // The simulated meter's clock runs only while the laptop asks it something.
        Task UntilAsync(Func<bool> condition) => Eventually.Holds(async () =>
        {
            await laptop.Json("meter", "live");
            return condition();
        });

        async Task<MeterRequest> AskAsync(string command)
        {
            MeterRequests requests = host.Get<MeterRequests>();
            await UntilAsync(() => Meter().StatusAt is not null);
            requests.Ask([Meter()], command, "Ana");
            await UntilAsync(() => requests.Of("m1", take: 1)[0].State > RequestState.Accepted);
            return requests.Of("m1", take: 1)[0];
        }
    }
}
