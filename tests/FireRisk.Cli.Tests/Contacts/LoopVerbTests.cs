using System.Text.Json;

namespace FireRisk.Cli.Tests.Contacts;

public class LoopVerbTests
{
    // The figures are plain medians over steady steps, given with the data. The washer's is 0.68 or 0.78 by the choice of steps.
    [SkippableTheory]
    [InlineData("house-a-breadmaker.csv", 0.48, 0.02)]
    [InlineData("house-a-washer.csv", 0.73, 0.05)]
    [InlineData("house-a-kettle-as-exported.txt", 0.44, 0.02)]
    [InlineData("lab-05-21.csv", 1.18, 0.05)]
    [InlineData("lab-05-23.csv", 1.14, 0.05)]
    [InlineData("lab-06-16.csv", 1.16, 0.05)]
    public async Task Loop_OnARealLog_LandsNearItsFigure(string log, double ohm, double tolerance)
    {
        JsonElement loop = await Run.Json("loop", Needs.SharedData($"mains/{log}"));

        Assert.Equal(ohm, loop.GetProperty("ohm").GetDouble(), tolerance);
        Assert.InRange(
            loop.GetProperty("ohm").GetDouble(), loop.GetProperty("low").GetDouble(), loop.GetProperty("high").GetDouble());
        Assert.True(loop.GetProperty("steps").GetInt32() >= 4);
    }

    [SkippableFact]
    public async Task Loop_OnTheFridgeLog_CannotEstimate()
    {
        string log = Needs.SharedData("mains/house-a-fridge.csv");
        JsonElement loop = await Run.Json("loop", log);

        Assert.Equal(JsonValueKind.Null, loop.GetProperty("ohm").ValueKind);
        Assert.Contains("load steps", loop.GetProperty("reason").GetString());
        Assert.StartsWith("Cannot estimate", (await Run.Firerisk("loop", log)).Output);
    }

    [Fact]
    public async Task Loop_OnSeveralDevices_GivesEachAndNoSingleFigure()
    {
        JsonElement result =
            await Run.Json("loop", Repository.PathOf("tests/FireRisk.Files.Tests/Logs/Cases/loop-two-devices.csv"));

        Assert.Equal(JsonValueKind.Null, result.GetProperty("ohm").ValueKind);
        Assert.Equal(
            [("kitchen", 0.4), ("shed", 1.2)],
            result.GetProperty("loops").EnumerateArray()
                .Select(loop => (loop.GetProperty("meter").GetString(), Math.Round(loop.GetProperty("ohm").GetDouble(), 2))));
    }

    [SkippableFact]
    public async Task ARealHome_RaisesNoContactAlert_AndSaysWhatItCannotResolve()
    {
        using var scratch = new Scratch();
        string home = Needs.SharedData("mains/home-b-2020.csv.gz");

        JsonElement imported = await Run.Json("import", home, "--meter", "home", "--data", scratch.Folder);
        string watched = (await Run.Firerisk("watch", home)).Output;

        Assert.DoesNotContain("contact-growth", imported.GetProperty("alerts").GetRawText());
        Assert.InRange(imported.GetProperty("boards")[0].GetProperty("loopReadings").GetInt32(), 300, 900);
        Assert.Contains("Cannot resolve", watched);
    }

    [Fact]
    public async Task Loop_OnALogWithItsNewestRowFirst_GivesTheSame()
    {
        using var scratch = new Scratch();
        string log = Repository.PathOf("examples/mains-log.csv");
        string[] lines = File.ReadAllLines(log);
        string reversed = scratch.Write("log.csv", string.Join('\n', lines.Skip(1).Reverse().Prepend(lines[0])));

        Assert.Equal((await Run.Json("loop", log)).GetRawText(), (await Run.Json("loop", reversed)).GetRawText());
    }

    [Fact]
    public async Task Loop_OnABadFile_NamesTheLine()
    {
        using var scratch = new Scratch();
        string log = scratch.Write("log.csv", "seconds,volts,amps,watts\n0,230,1,230\n1,high,1,230\n2,230,1,230\n");

        Assert.Contains("log.csv, line 3", await Run.Refusal("loop", log));
    }
}
