using System.Text.Json;
using FireRisk.Protocol;
using FireRisk.Simulator.Physics;

namespace FireRisk.Cli.Tests.Commissioning;

public sealed class BoardWalkTests
{
    [SkippableFact]
    public async Task AWalk_SkipsRepeatsAndResumes_AndEndsInOneRecord()
    {
        using var laptop = new Laptop();
        string[] walk = ["meter", "insulation", "--board", "Flat 1", "-o", laptop.Output];

        // Ring L-N is first tested with a lamp left in, and then again.
        Run morning =
            await Type(laptop, [.. walk, "--circuits", "Ring, Lights, Cooker"], "@0.01", "r", "@300", "@0.4", "?", "s", "q");
        Assert.Contains("The walk is not finished", morning.Output);
        Run afternoon = await Type(laptop, [.. walk, "--json"], "c", "@300", "@300", "@200", "");

        JsonElement result = JsonSerializer.Deserialize<JsonElement>(afternoon.Output);
        JsonElement[] circuits = [.. result.GetProperty("circuits").EnumerateArray()];
        Assert.Equal(["failed", null, "good"], circuits.Select(circuit => circuit.GetProperty("verdict").GetString()));
        Assert.Equal(["L-E", null, "N-E"], circuits.Select(circuit => circuit.GetProperty("lowest").GetString()));
        string record = Assert.Single(Directory.GetFiles(laptop.Output));
        Assert.Equal(record, result.GetProperty("record").GetString());
        string[] lines = await File.ReadAllLinesAsync(record);
        Assert.Equal("time,board,circuit,IR L-N (MΩ),IR L-E (MΩ),IR N-E (MΩ),R15 (MΩ),R30 (MΩ),R600 (MΩ)", lines[0]);
        Assert.Matches(@"Z,Flat 1,Ring,[23]\d\d[.\d]*,0\.[34]\d?,N/T,[.\d]+,[.\d]+,$", lines[1]);
        Assert.EndsWith("Z,Flat 1,Lights,N/T,N/T,N/T,,,", lines[2]);
        JsonElement read = await Run.Json("insulation", record);
        Assert.Equal(
            [("Ring", "failed"), ("Cooker", "good")],
            read.EnumerateArray()
                .Select(row => (row.GetProperty("circuit").GetString(), Verdict: row.GetProperty("verdict").GetString()))
                .Where(row => row.Verdict is not null));

        // Six tests of ten minutes would have taken an hour. The host has the pairs from the record alone.
        laptop.Bench.Pause();
        Assert.InRange(laptop.Bench.Meter.UptimeMs, 6 * 60_000, 10 * 60_000);
        for (int i = 0; laptop.Bench.Meter.Firmware.Outbox.Peek(i) is { } kept; i++)
        {
            Assert.NotEqual(ReadingKind.Insulation, kept.Kind);
        }
    }

    [SkippableFact]
    public async Task APairWhoseRatiosMatter_GetsItsTenMinutes()
    {
        using var laptop = new Laptop();
        string site = laptop.Scratch.Write("site.yaml", """
            buildings:
              - name: Mill
                boards:
                  - name: DB1
                    rated_amps: 63
                    circuits:
                      - { name: Pump, breaker: C16 }
            """);

        await Type(laptop, ["meter", "insulation", "--board", "db1", "--site", site, "--joined", "-o", laptop.Output], "@10", "");

        string[] lines = await File.ReadAllLinesAsync(Assert.Single(Directory.GetFiles(laptop.Output)));
        Assert.StartsWith("time,building,board,circuit,IR L-E (MΩ),R15", lines[0]);
        Assert.Matches(@"Z,Mill,DB1,Pump(,[.\d]+){4}$", lines[1]);
    }

    [SkippableFact]
    public async Task AWalkThatCannotBegin_SaysWhy()
    {
        using var laptop = new Laptop();
        string[] walk = ["meter", "insulation", "--board", "A", "-o", laptop.Output];

        Assert.Contains("--circuits", await laptop.Refusal(walk));
        Assert.Contains("two circuits called ring", await laptop.Refusal([.. walk, "--circuits", "Ring,ring"]));
        await File.WriteAllTextAsync(Path.Combine(laptop.Output, "a-insulation.walk"), """{"version":1,"board":""");
        Assert.Contains("a-insulation.walk: this is not a walk", await laptop.Refusal(walk));
    }

    /// <param name="keys">What is typed at each question. "@5" clips on 5 MΩ and presses Enter.</param>
    private static async Task<Run> Type(Laptop laptop, string[] args, params string[] keys)
    {
        var left = new Queue<string>(keys);
        Run run = await laptop.Converse(args, question =>
        {
            if (question.StartsWith("NOT SAFE", StringComparison.Ordinal))
            {
                return "";
            }

            string typed = left.Dequeue();
            if (!typed.StartsWith('@'))
            {
                return typed;
            }

            laptop.Bench.Meter.Bench.Wiring = InsulationModel.Resistor(1e6 * PlainNumbers.Read(typed[1..]));
            return "";
        });
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Empty(left);
        return run;
    }
}
