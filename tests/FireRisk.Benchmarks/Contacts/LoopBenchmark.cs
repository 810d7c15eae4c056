using FireRisk.Risk.Samples;
using FireRisk.Testing.Histories;
using MathNet.Numerics.Statistics;

namespace FireRisk.Benchmarks.Contacts;

/// <summary>The passive loop estimate on the public logs, and how often its interval holds the truth on made-up ones.</summary>
internal sealed class LoopBenchmark : IBenchmark
{
    private const int Logs = 1000;

    public string Name => "loop";

    public Task RunAsync(string[] args)
    {
        string[] lab = ["lab-05-21", "lab-05-23", "lab-06-16"];
        Console.WriteLine("| Log | Estimate | 95 % interval | Steps | 80 mΩ added reads (target 75 to 85) |");
        Console.WriteLine("| --- | --- | --- | --- | --- |");
        foreach (string name in (string[])["house-a-breadmaker", "house-a-washer", "house-a-fridge", .. lab])
        {
            LoopFit loop = Estimate(PowerSample.Read(name));
            double added = 1000 * (Estimate(PowerSample.Read(name, 0.08)).Ohm - loop.Ohm);
            Console.WriteLine(loop.IsKnown
                ? $"| {name} | {loop.Ohm:0.000} Ω | {loop.Low:0.000} to {loop.High:0.000} Ω | {loop.Steps} | {added:0.0} mΩ |"
                : $"| {name} | cannot estimate | | {loop.Steps} | |");
        }

        double[] days = [.. lab.Select(name => Estimate(PowerSample.Read(name)).Ohm)];
        double spread = days.StandardDeviation() / days.Mean();
        Console.WriteLine($"\nThe lab logs' standard deviation is {spread:P1} of their mean (target 3 %).\n");

        Console.WriteLine("| Made-up logs | Answered | Interval holds the truth (target 95 %) | Median error | Median width |");
        Console.WriteLine("| --- | --- | --- | --- | --- |");
        foreach ((string kind, MadeUpMainsLog log) in MadeUpMainsLog.Kinds)
        {
            LoopFit[] known =
            [
                .. Enumerable.Range(0, Logs).Select(seed => Estimate((log with { Seed = seed }).Samples()))
                    .Where(loop => loop.IsKnown),
            ];
            double held = known.Average(loop => loop.Low <= log.Ohm && log.Ohm <= loop.High ? 1 : 0);
            Console.WriteLine($"| {kind} | {(double)known.Length / Logs:P0} | {held:P1} "
                + $"| {known.Select(loop => Math.Abs(loop.Ohm - log.Ohm)).Median() * 1000:0.0} mΩ "
                + $"| {known.Select(loop => loop.High - loop.Low).Median() * 1000:0} mΩ |");
        }

        Console.WriteLine(
            "\n| The breadmaker log, as meters report it | Estimate | 95 % interval | Steps |\n| --- | --- | --- | --- |");
        foreach ((string kind, Func<PowerSample[], IEnumerable<Sample>> report) in ReportingHabits.Kinds)
        {
            LoopFit loop = Estimate(report([.. PowerSample.Read("house-a-breadmaker").Where(sample => sample.Volts > 0)]));
            Console.WriteLine($"| {kind} | {loop.Ohm:0.000} Ω | {loop.Low:0.000} to {loop.High:0.000} Ω | {loop.Steps} |");
        }

        return Task.CompletedTask;
    }

    private static LoopFit Estimate(IEnumerable<PowerSample> log) =>
        Estimate(log.Where(sample => sample.Volts > 0).Select(ReportingHabits.Whole));

    private static LoopFit Estimate(IEnumerable<Sample> samples)
    {
        var estimator = new LoopEstimator(1000);
        foreach (Sample sample in samples)
        {
            estimator.Add(sample);
        }

        estimator.Interrupt();
        return estimator.Fit();
    }
}
