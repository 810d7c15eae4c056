using System.Globalization;
using System.Text.Json;
using FireRisk.Simulator.Bench;
using FireRisk.Simulator.Monitors;

namespace FireRisk.Cli.Tests.Commissioning;

public sealed class MonitorVerbsTests
{
    [SkippableFact]
    public async Task AnIpem_IsWiredCalibratedAtThePrompts_AndGivesItsFirstLoops()
    {
        using var laptop = new Laptop(BoardCircuit.Ipem());
        JsonElement wired = await laptop.Json(
            "meter", "configure", "--id", "intake", "--phases", "3", "--clamp", "4=Residual", "--probe", "0416B1E4A2FF=Ambient");
        Assert.Equal(("ipem", "passed"), (wired.GetProperty("board").GetString(), wired.GetProperty("selfTest").GetString()));
        Assert.Equal(["terminal", "ambient"], Texts(wired, "probes", "role"));
        Assert.Equal(7, wired.GetProperty("neverCalibrated").GetArrayLength());

        Run run = await laptop.Converse(["calibrate", "-o", laptop.Output], question =>
            question.StartsWith("What", StringComparison.Ordinal)
                ? laptop.Bench.Monitor.Bench.Shown.ToString(CultureInfo.InvariantCulture)
                : "y");

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Contains("voltage L3", run.Error);
        Assert.DoesNotContain("resistor", run.Error);
        Assert.Contains("The next is due", run.Output);
        await laptop.Json("meter", "live", "--count", "60");
        JsonElement[] live = [.. (await laptop.Json("meter", "live", "--loop")).EnumerateArray()];
        Assert.All(live[..3], phase => Assert.Equal(MonitorBench.SupplyOhm, phase.GetProperty("ohm").GetDouble(), 0.005));
        Assert.Equal(MonitorBench.LeakageAmps, live[3].GetProperty("amps").GetDouble(), 0.003);
    }

    [SkippableFact]
    public async Task ACircuitSetup_TakesAPlan_AndAClampAddedLaterIsNotCalibrated()
    {
        using var laptop = new Laptop(BoardCircuit.CircuitSetup());
        await laptop.Json("meter", "configure", "--id", "flat-3", "--clamp", "5=Küche: Herd:32A");

        JsonElement done = await laptop.Json("calibrate", Repository.PathOf("examples/calibration.csv"), "-o", laptop.Output);
        JsonElement later = await laptop.Json("meter", "configure", "--clamp", "2=Ring:20");

        Assert.Equal(["mains voltage", "clamp 1", "clamp 5"], Texts(done, "channels", "name"));
        Assert.Equal(["main", "Ring", "off", "off", "Küche: Herd", "off"], Texts(later, "clamps", "use"));
        Assert.Equal(32, later.GetProperty("clamps")[4].GetProperty("ratedAmps").GetDouble());
        Assert.Equal("clamp 2", Assert.Single(later.GetProperty("neverCalibrated").EnumerateArray()).GetString());
    }

    [SkippableFact]
    public async Task Mistakes_AreRefusedByName_AndChangeNothing()
    {
        using var laptop = new Laptop(BoardCircuit.CircuitSetup());
        using var analyser = new Laptop();

        Assert.Contains("rating of Kitchen's breaker", await laptop.Refusal("meter", "configure", "--clamp", "2=Kitchen"));
        Assert.Contains("no clamp 7", await laptop.Refusal("meter", "configure", "--clamp", "7=main"));
        Assert.Contains("both main", await laptop.Refusal("meter", "configure", "--id", "x", "--clamp", "2=main"));
        Assert.Contains("one phase", await laptop.Refusal("meter", "configure", "--phases", "3"));
        Assert.Contains("--probe takes", await laptop.Refusal("meter", "configure", "--probe", "1=L1"));
        Assert.Contains("no high voltage", await laptop.Refusal("meter", "insulation", "--isolated"));
        Assert.Contains("is an analyser", await analyser.Refusal("meter", "configure", "--clamp", "1=main"));
        Assert.Equal(JsonValueKind.Null, (await laptop.Json("meter", "identify")).GetProperty("id").ValueKind);
    }

    private static IEnumerable<string?> Texts(JsonElement result, string list, string member) =>
        result.GetProperty(list).EnumerateArray().Select(item => item.GetProperty(member).GetString());
}
