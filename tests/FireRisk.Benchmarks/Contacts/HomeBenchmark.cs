using FireRisk.Files.Logs;
using FireRisk.Files.Tables;
using FireRisk.Risk.Contacts;
using FireRisk.Risk.Samples;
using FireRisk.Testing;
using FireRisk.Testing.Histories;
using MathNet.Numerics.Statistics;

namespace FireRisk.Benchmarks.Contacts;

/// <summary>
/// Ten months of one real home: no alert as it is, and how soon a resistance that is added at a random date alerts.
/// </summary>
internal sealed class HomeBenchmark : IBenchmark
{
    private const long DayMs = 86_400_000;
    private const int Trials = 60;
    private const int DaysAllowed = 40;

    public string Name => "home";

    public Task RunAsync(string[] args)
    {
        using var file = TableFile.Open(Needs.SharedData("mains/home-b-2020.csv.gz"));
        Sample[] home = new SampleLog(file).Read(samples => samples.Select(logged => logged.Sample).ToArray());
        (ContactDetector detector, List<ReducedLoop> readings, long? alertMs) = Watch(home);
        double scatter = readings.Zip(readings.Skip(1), (a, b) => b.Ohm - a.Ohm).RootMeanSquare() / Math.Sqrt(2);
        Console.WriteLine(
            $"As it is: {(alertMs is null ? "no alert" : "AN ALERT")} in {readings.Count} readings, with a median of " +
            $"{readings.Select(loop => loop.Ohm).Median():0.000} Ω. They scatter by {scatter * 1000:0} mΩ, and state " +
            $"{readings.Select(loop => loop.UncertaintyOhm).RootMeanSquare() * 1000:0} mΩ.");
        Console.WriteLine($"{detector.Status.Summary}\n");
        int[] starts = [.. Enumerable.Range(0, 40).Select(week => 7 * week)];
        int alerted =
            starts.Count(day => Watch(home.SkipWhile(sample => sample.TimeMs < home[0].TimeMs + (day * DayMs))).AlertMs > 0);
        Console.WriteLine($"Started in each of {starts.Length} weeks, {alerted} runs raise an alert.\n");
        Console.WriteLine($"| Added | Median days to the alert | Slowest tenth | Alerted within {DaysAllowed} days |");
        Console.WriteLine("| --- | --- | --- | --- |");
        foreach (double ohm in (double[])[0.1, 0.2, 0.4])
        {
            double[] waits = [.. Enumerable.Range(0, Trials).Select(seed => DaysToAlert(home, ohm, new Draws(seed)))];
            Console.WriteLine($"| {ohm * 1000:0} mΩ | {waits.Median():0.0} | {waits.Percentile(90):0.0} " +
                $"| {waits.Average(day => day < DaysAllowed ? 1 : 0):P0} |");
        }

        Console.WriteLine("\nWith `loop` on each day, and `watch` on those:");
        ContactReading[] days = [.. home.GroupBy(sample => sample.TimeMs / DayMs).Select(OfOneDay).OfType<ContactReading>()];
        double?[] Daily(double ohm) => [.. Enumerable.Range(0, Trials).Select(seed => DaysToAlert(days, ohm, new Draws(seed)))];
        Console.WriteLine($"{(Daily(0).Any(day => day is not null) ? "AN ALERT" : "No alert")} as it is, and median days of " +
            $"{Daily(0.2).Select(day => day ?? DaysAllowed).Median():0.0} for 200 mΩ and " +
            $"{Daily(0.4).Select(day => day ?? DaysAllowed).Median():0.0} for 400 mΩ.");
        return Task.CompletedTask;
    }

    private static ContactReading? OfOneDay(IEnumerable<Sample> day)
    {
        var estimator = new LoopEstimator(10_000);
        foreach (Sample sample in day)
        {
            estimator.Add(sample);
        }

        return estimator.Fit() is { IsKnown: true } fit
            ? new ContactReading(DateTimeOffset.FromUnixTimeMilliseconds(day.Last().TimeMs), fit.Ohm)
            : null;
    }

    private static double? DaysToAlert(ContactReading[] days, double ohm, Draws draws)
    {
        DateTimeOffset onset = days[(int)draws.Between(30, days.Length - DaysAllowed)].Time;
        var detector = new ContactDetector(new ContactSettings());
        return days.Select(day => detector.Add(day.Time > onset ? day with { Ohm = day.Ohm + ohm } : day))
            .FirstOrDefault(alert => alert is not null) is { } first ? (first.Time - onset).TotalDays : null;
    }

    private static double DaysToAlert(Sample[] home, double ohm, Draws draws)
    {
        long onsetMs = (long)draws.Between(home[0].TimeMs + (30 * DayMs), home[^1].TimeMs - (DaysAllowed * DayMs));
        Sample WithJoint(Sample sample) =>
            sample.TimeMs < onsetMs
                ? sample
                : sample with { Volts = Math.Round(sample.Volts - (ohm * sample.InPhaseAmps!.Value), 1) };

        long? alertMs =
            Watch(home.TakeWhile(sample => sample.TimeMs < onsetMs + (DaysAllowed * DayMs)).Select(WithJoint)).AlertMs;
        return alertMs > onsetMs ? (double)(alertMs - onsetMs) / DayMs : DaysAllowed;
    }

    private static (ContactDetector Detector, List<ReducedLoop> Readings, long? AlertMs) Watch(IEnumerable<Sample> samples)
    {
        (var reducer, var detector) = (new SampleReducer(), new ContactDetector(new ContactSettings()));
        (List<Reduced> reduced, List<ReducedLoop> readings) = ([], []);
        foreach (Sample sample in samples)
        {
            reducer.Add(sample, reduced);
            if (reduced is [.., ReducedLoop loop])
            {
                readings.Add(loop);
                if (detector.Add(loop.ToContactReading()) is not null)
                {
                    return (detector, readings, sample.TimeMs);
                }
            }

            reduced.Clear();
        }

        return (detector, readings, null);
    }
}
