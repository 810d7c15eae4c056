using System.Globalization;

namespace FireRisk.Benchmarks.Sections;

/// <summary>
/// Joints in simulated blocks of flats, found by sections and by each meter alone. The arguments are the numbers of faulty and
/// of healthy blocks, and the first seed. Each miss goes to standard error.
/// </summary>
internal sealed class SectionsBenchmark : IBenchmark
{
    public string Name => "sections";

    public Task RunAsync(string[] args)
    {
        int[] numbers =
            [.. args.Select(arg => int.Parse(arg, CultureInfo.InvariantCulture)), .. new[] { 100, 12, 3000 }[args.Length..]];
        List<Trial> trials = [];
        for (int index = 0; index < numbers[0] + numbers[1]; index++)
        {
            int seed = numbers[2] + index;
            trials.Add(
                new Trial(seed, isHealthy: index >= numbers[0]) { Log = line => Console.Error.WriteLine($"{seed}: {line}") });
            trials[^1].Run();
        }

        PlantedFault[] faults = [.. trials.SelectMany(trial => trial.Faults)];
        Console.WriteLine(
            "| Joint | Faults | Alerted by | Sections | Median at the alert | One alert, rightly placed | Each meter alone |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");
        Row("A 40 A flat's feed", faults, "flat", 0.0125);
        Row("A 16 A circuit with a plug", faults, "plug", 0.078);
        Row("A 63 A riser's line", faults, "line", 0.010);
        Row("A 63 A riser's line", faults, "line", 0.005);
        Row("A 63 A riser's neutral", faults, "neutral", 0.010);
        Row("A 63 A riser's neutral", faults, "neutral", 0.005);

        Trial[] healthy = [.. trials.Where(trial => trial.Faults.Length == 0)];
        Console.WriteLine(
            $"\nOne alert, rightly placed: {Share(faults.Select(fault => fault.IsPlacedRight))} of {faults.Length}.");
        Console.WriteLine($"False alerts of any kind: {trials.Sum(trial => trial.FalseAlerts.Count)} in "
            + $"{trials.Sum(trial => trial.MeterYears):0} meter-years, "
            + $"of which {healthy.Sum(trial => trial.FalseAlerts.Count)} in the "
            + $"{healthy.Sum(trial => trial.MeterYears):0} of the healthy blocks. Each meter alone: "
            + $"{healthy.Sum(trial => trial.FalseAlone)} in {healthy.Sum(trial => trial.LoneMeterYears):0}.");
        Console.WriteLine($"False messages about the description: {trials.Sum(trial => trial.FalseMessages.Count)}.");
        Console.WriteLine($"Intervals that hold the truth: {Share(trials.SelectMany(trial => trial.Intervals))} of "
            + $"{trials.Sum(trial => trial.Intervals.Count)}.");
        Console.WriteLine($"Processor time: {Environment.CpuUsage.TotalTime.TotalSeconds:0} s.");
        return Task.CompletedTask;
    }

    private static void Row(string name, PlantedFault[] all, string kind, double byOhm)
    {
        PlantedFault[] faults = [.. all.Where(fault => fault.Kind == kind)];
        double median = faults.Select(fault => fault.AlertOhm ?? double.PositiveInfinity).Order()
            .ElementAtOrDefault(faults.Length / 2);
        Console.WriteLine(
            $"| {name} | {faults.Length} | {byOhm * 1000:0.#} mΩ | {Share(faults.Select(fault => fault.AlertOhm <= byOhm))} | "
            + $"{median * 1000:0.0} mΩ | {Share(faults.Select(fault => fault.IsPlacedRight))} | "
            + $"{Share(faults.Select(fault => fault.AloneOhm <= byOhm))} |");
    }

    private static string Share(IEnumerable<bool> outcomes) =>
        $"{outcomes.Select(outcome => outcome ? 100.0 : 0).DefaultIfEmpty(double.NaN).Average():0.#} %";
}
