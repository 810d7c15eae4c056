using FireRisk.Cli;
using FireRisk.Simulator.Blocks;
using FireRisk.Testing;

namespace FireRisk.Benchmarks.Sections;

/// <summary>The processor time of `firerisk watch` on a block's samples, beside that of only splitting the lines.</summary>
internal sealed class SamplesBenchmark : IBenchmark
{
    public string Name => "watch-samples";

    public async Task RunAsync(string[] args)
    {
        using var scratch = new Scratch();
        Console.WriteLine("| Flats | Days | Samples | `watch` | Only splitting the lines | Ratio |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
        foreach ((int flats, int days) in ((int, int)[])[(6, 38), (12, 7), (120, 7)])
        {
            var block = new BlockOfFlats(new BlockPlan(1) { Flats = flats, HasSensors = true });
            (string log, string site) = (scratch.PathOf("samples.csv"), scratch.PathOf("site.yaml"));
            await File.WriteAllTextAsync(site, block.Wiring.SiteYaml);
            using (var table = new StreamWriter(log))
            {
                block.LiveUntil(days, SampleTable.Begin(table));
            }

            (double watch, double split, int lines) = (double.MaxValue, double.MaxValue, 0);
            for (int run = 0; run < 2; run++)
            {
                double start = Seconds();
                if (await CommandLine.RunAsync(
                    ["watch", log, "--site", site, "--json"], TextReader.Null, TextWriter.Null, Console.Error) != 0)
                {
                    throw new InvalidOperationException("firerisk watch failed.");
                }

                double watched = Seconds();
                lines = File.ReadLines(log).Count(line => line.Split(',').Length > 1);
                (watch, split) = (Math.Min(watch, watched - start), Math.Min(split, Seconds() - watched));
            }

            Console.WriteLine($"| {flats} | {days} | {lines - 1:N0} | {watch:0.00} s | {split:0.00} s | {watch / split:0.0} |");
        }
    }

    private static double Seconds() => Environment.CpuUsage.TotalTime.TotalSeconds;
}
