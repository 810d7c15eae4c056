using System.Globalization;
using System.Text.Json;
using FireRisk.Risk.Watching;
using FireRisk.Simulator.Blocks;
using FireRisk.Simulator.Physics;

namespace FireRisk.Cli.Tests.Contacts;

public sealed class WatchSamplesTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Watch_GivesOneFindingForANeutral_AndEverySection()
    {
        var block = new BlockOfFlats(new BlockPlan(1) { Flats = 3, Plugs = 1, HasSensors = true });
        block.Wiring.Riser[0].Joints.Add((Conductor.N, Joint.Sudden(block.TimeOf(4), 0.05)));
        block.Wiring["flat-2"].Damp = time => time > block.TimeOf(5) ? 40 : 0;
        using (var table = new StreamWriter(_scratch.PathOf("samples.csv")))
        {
            block.LiveUntil(6, SampleTable.Begin(table));
        }

        JsonElement report =
            await Run.Json("watch", _scratch.PathOf("samples.csv"), "--site", Write("site.yaml", block.Wiring.SiteYaml));

        JsonElement joint = Assert.Single(report.GetProperty("findings").EnumerateArray());
        Assert.Equal(("N", "intake"), (Text(joint, "conductor"), Text(joint, "upstream")));
        Assert.Equal(
            ["flat-1", "plug-1", "flat-2", "flat-3"], joint.GetProperty("meters").EnumerateArray().Select(id => id.GetString()));
        Assert.Equal(
            ["flat-1 contact-growth", "flat-2 residual-current"],
            report.GetProperty("alerts").EnumerateArray().Select(alert => $"{Text(alert, "meter")} {Text(alert, "kind")}")
                .Distinct());
        Assert.Equal(
            [" intake", "intake flat-1", "flat-1 plug-1", "intake flat-2", "intake flat-3"],
            report.GetProperty("sections").EnumerateArray()
                .Select(section => $"{Text(section, "upstream")} {Text(section, "meter")}"));
    }

    [Fact]
    public async Task Watch_FindsAnOverload_OnlyAgainstARatingThatWasGiven()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 120).Select(minute => $"{1_750_032_000 + (60 * minute)},230.1,4600");
        string log = Write("log.csv", string.Join('\n', rows.Prepend("time,volts,watts")));

        JsonElement overload =
            Assert.Single((await Run.Json("watch", log, "--amps", "16")).GetProperty("hazards").EnumerateArray());

        Assert.Equal(("overload", "warning"), (Text(overload, "kind"), Text(overload, "severity")));
        Assert.Empty((await Run.Json("watch", log)).GetProperty("alerts").EnumerateArray());
    }

    [SkippableFact]
    public async Task Watch_Reads80MilliohmsAddedBetweenTwoRealMeters()
    {
        string[] lines = await File.ReadAllLinesAsync(Needs.SharedData("mains/lab-two-meters.csv"));
        string site = Write("site.yaml", """
            version: 1
            buildings:
              - name: Lab
                boards:
                  - { name: Outlet, meter: node-3 }
                  - { name: Bench, meter: node-1, fed_by: Outlet }
            """);
        async Task<double> Ohm(double added)
        {
            string log =
                Write("log.csv", string.Join('\n', lines.Skip(1).Select(line => Lowered(line, added)).Prepend(lines[0])));
            JsonElement report = await Run.Json("watch", log, "--site", site);
            return Assert.Single(report.GetProperty("sections").EnumerateArray()).GetProperty("ohm").GetDouble();
        }

        Assert.Equal(0.080, await Ohm(0.080) - await Ohm(0), 0.005);
    }

    [SkippableFact]
    public async Task Watch_OnARealHomesTenMonths_FindsNoJoint_AndSaysWhatItCannotResolve()
    {
        JsonElement report = await Run.Json("watch", Needs.SharedData("mains/home-b-2020.csv.gz"));

        Assert.Empty(report.GetProperty("alerts").EnumerateArray());
        Assert.Equal("cannot-resolve", Text(Assert.Single(report.GetProperty("meters").EnumerateArray()), "state"));
    }

    private static string? Text(JsonElement element, string name) => element.GetProperty(name).GetString();

    private static string Lowered(string line, double ohm)
    {
        string[] cells = line.Split(',');
        (double volts, double watts) =
            (double.Parse(cells[2], CultureInfo.InvariantCulture), double.Parse(cells[4], CultureInfo.InvariantCulture));
        cells[2] = (volts - (volts > 0 ? ohm * watts / volts : 0)).ToString("0.00", CultureInfo.InvariantCulture);
        return string.Join(',', cells);
    }

    private string Write(string name, string text)
    {
        File.WriteAllText(_scratch.PathOf(name), text);
        return _scratch.PathOf(name);
    }
}
