using System.Text.Json;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Simulator.Physics;
using FireRisk.Web;

namespace FireRisk.Cli.Tests.Commissioning;

public sealed class MeterVerbsTests : IDisposable
{
    private readonly Laptop _laptop = new();

    [SkippableFact]
    public async Task Configure_SaysWhyTheBrokerRefuses_AndConnectsWithTheRightPassword()
    {
        await using FireRiskHost host =
            await FireRiskHost.StartAsync(ServiceSettings.OnFreePorts(_laptop.Scratch.PathOf("data")));
        string password = host.Get<MeterRegistry>().Add("flat-7")[0].Password;

        JsonElement refused = await _laptop.Json(
            "meter", "configure", "--id", "flat-7", "--password", "wrong", "--broker", $"{host.Mqtt}", "--amps", "25");
        Run run = await _laptop.Converse(["meter", "configure", "--password", "-"], _ => password);

        Assert.Contains("refused", refused.GetProperty("networkProblem").GetString());
        Assert.Matches("Network +connected", run.Output);
        Assert.DoesNotContain(password, run.Output + run.Error);
        await Eventually.Holds(() => host.Get<MeterRegistry>().Find("flat-7")!.RatedAmps == 25);
    }

    [SkippableFact]
    public async Task Configure_TakesALoopIntervalOfNoneButNotAShortOne()
    {
        Assert.Equal(0, (await _laptop.Json("meter", "configure", "--loop-seconds", "0")).GetProperty("loopSeconds").GetInt32());
        Assert.Contains("at least 60", await _laptop.Refusal("meter", "configure", "--loop-seconds", "5"));
    }

    [SkippableFact]
    public async Task SelfTest_Passes() =>
        Assert.Equal("passed", (await _laptop.Json("meter", "self-test")).GetProperty("selfTest").GetString());

    [SkippableFact]
    public async Task Insulation_GuidesShowsProgressAndFailsAPoorCircuit()
    {
        _laptop.Bench.Meter.Bench.Wiring = InsulationModel.Resistor(300e3);

        Run run = await _laptop.Converse(["meter", "insulation", "--circuit", "kitchen", "--seconds", "60"], _ => "");

        Assert.Matches(@"(?s)Isolate kitchen.*HIGH VOLTAGE is on.*\[#+ +\].*[▇█].*discharged and safe", run.Error);
        Assert.Matches("(?s)FAILED at 500 V.*NOT CALIBRATED", run.Output);
    }

    [SkippableFact]
    public async Task Insulation_CtrlC_EndsDischargedAndWithNoResult()
    {
        Run run =
            await _laptop.Converse(["meter", "insulation"], _ => "", line => line.StartsWith("[#", StringComparison.Ordinal));

        _laptop.Bench.Pause();
        Assert.Equal((130, ""), (run.ExitCode, run.Output));
        Assert.Contains("discharged and safe", run.Error);
        Assert.InRange(_laptop.Bench.Meter.Board.TerminalVolts, -25, 25);
    }

    [SkippableFact]
    public async Task Insulation_CablePulled_IsNotCalledSafe()
    {
        Run run = await _laptop.Converse(["meter", "insulation"], _ => "", line =>
        {
            if (line.StartsWith("[#", StringComparison.Ordinal))
            {
                _laptop.Bench.Pause();
                _laptop.Bench.PullCable();
            }

            return false;
        });

        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Matches("connection was lost.*NOT SAFE", run.Error);
        Assert.DoesNotContain("discharged and safe", run.Error);
    }

    [SkippableFact]
    public async Task NoSuchPort_IsNamed()
    {
        string port = _laptop.Scratch.PathOf("tty");

        Assert.Contains($"{port}: there is no such serial port", await Run.Refusal("meter", "identify", "--port", port));
    }

    public void Dispose() => _laptop.Dispose();
}
