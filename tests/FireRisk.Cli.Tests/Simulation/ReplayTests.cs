using System.Globalization;
using System.Text.Json;

namespace FireRisk.Cli.Tests.Simulation;

public sealed class ReplayTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableTheory]
    [InlineData("house-a-breadmaker.csv", "analyser", 0.48, 0.015)]
    [InlineData("house-a-breadmaker.csv", "ipem", 0.48, 0.015)]
    [InlineData("house-a-breadmaker.csv", "circuitsetup", 0.48, 0.015)]
    [InlineData("lab-05-21.csv", "analyser", 1.18, 0.06)]
    [InlineData("lab-05-21.csv", "ipem", 1.18, 0.06)]
    public async Task RecordedLog_ThroughMeterMqttAndHost_GivesItsResistance(
        string log, string board, double ohm, double tolerance)
    {
        JsonElement result = await Run.Json("replay", Needs.SharedData($"mains/{log}"), "--board", board);

        Assert.Equal(ohm, result.GetProperty("ohm").GetDouble(), tolerance);
        Assert.InRange(result.GetProperty("readings").GetInt32(), 1, 8);
    }

    [Fact]
    public async Task Data_KeepsEachReplayAsAMeterOfItsOwn_AcrossAHoleInTheLog()
    {
        string log = Log(watts: 2000, [.. Enumerable.Range(0, 600), .. Enumerable.Range(20 * 86_400, 600)]);
        string data = _scratch.PathOf("data");

        JsonElement first = await Run.Json("replay", log, "--data", data);
        Run second = await Run.Firerisk("replay", log, "--data", data);

        Assert.Equal(0.62, first.GetProperty("ohm").GetDouble(), 0.005);
        Assert.Contains("replay-my-log-2", second.Output);
        string[] export = (await Run.Firerisk("export", "--data", data)).Output.Split('\n');
        Assert.Equal(
            first.GetProperty("readings").GetInt32(),
            export.Count(line => line.StartsWith("replay-my-log,", StringComparison.Ordinal) && line.Contains(",loop,")));
    }

    [Fact]
    public async Task Log_WithoutLargeSteps_GivesAReasonAndNoNumber()
    {
        JsonElement result = await Run.Json("replay", Log(watts: 90, [.. Enumerable.Range(0, 600)]));

        Assert.Equal(JsonValueKind.Null, result.GetProperty("ohm").ValueKind);
        Assert.Contains("load steps", result.GetProperty("reason").GetString());
    }

    [Fact]
    public async Task Log_OfYears_IsRefusedByName() =>
        Assert.Contains("my log.csv: a replay takes up to 31 days",
            await Run.Refusal("replay", Log(2000, [0, 50_000_000, 100_000_000])));

    /// <summary>A load that is on for every other half minute, behind 0.62 Ω.</summary>
    private string Log(double watts, int[] seconds) => _scratch.Write("my log.csv", string.Join('\n', seconds.Select(second =>
    {
        double amps = second / 30 % 2 * watts / 230;
        double volts = 231 - (0.62 * amps);
        return string.Create(CultureInfo.InvariantCulture, $"{second},{volts:F2},{amps:F3},{volts * amps:F1}");
    }).Prepend("seconds,volts,amps,watts")));
}
