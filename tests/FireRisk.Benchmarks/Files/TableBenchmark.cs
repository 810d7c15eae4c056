using System.Diagnostics;
using System.Globalization;
using CsvHelper;
using FireRisk.Files.Measurements;
using FireRisk.Files.Schedules;
using FireRisk.Files.Tables;

namespace FireRisk.Benchmarks.Files;

/// <summary>What it costs to take any table, beside a parser that is told the format and checks nothing.</summary>
internal sealed class TableBenchmark : IBenchmark
{
    public string Name => "tables";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine(
            "| File | Rows | Table reader, CPU s | CsvHelper told the format, CPU s | Ratio | Most memory held, MB |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
        Measure("ISO times, `0.4512`", 500_000, "yyyy-MM-ddTHH:mm:ss'Z'", "F4");
        Measure("`03/04/2025` and `1.250`, settled by their columns", 500_000, "dd/MM/yyyy HH:mm", "F3");

        Measure("ISO times, read as a schedule", 100_000, "yyyy-MM-ddTHH:mm:ss'Z'", "F4", ReadSchedule);

        // Last, so that its short run is not spent compiling.
        Measure("ISO times, `0.4512`", 50_000, "yyyy-MM-ddTHH:mm:ss'Z'", "F4");
        return Task.CompletedTask;
    }

    private static void Measure(string kind, int rows, string times, string numbers, Func<string, IEnumerable<LoopRow>>? read =
        null)
    {
        read ??= Read;
        string path = Path.GetTempFileName();
        try
        {
            var random = new Random(1);
            File.WriteAllLines(path, Enumerable.Range(0, rows).Select(row => string.Join(
                ',',
                $"m{row % 10}",
                new DateTime(2025, 1, 1).AddMinutes(row).ToString(times, CultureInfo.InvariantCulture),
                (0.2 + random.NextDouble()).ToString(numbers, CultureInfo.InvariantCulture),
                "21.5")).Prepend("meter,time,ohm,celsius"));
            double ours = Fastest(() => read(path).Count());
            double bare = Fastest(() => ReadBare(path, times).Count());
            long before = GC.GetTotalMemory(forceFullCollection: true);
            long held = read(path).Where((_, row) => row % 25_000 == 0).Max(_ => GC.GetTotalMemory(forceFullCollection: true));
            Console.WriteLine(string.Create(
                CultureInfo.InvariantCulture,
                $"| {kind} | {rows:N0} | {ours:F2} | {bare:F2} | {ours / bare:F1} | {(held - before) / 1e6:F1} |"));
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static IEnumerable<LoopRow> Read(string path)
    {
        using var file = TableFile.Open(path);
        foreach (LoopRow row in LoopHistory.Read(file))
        {
            yield return row;
        }
    }

    private static IEnumerable<LoopRow> ReadSchedule(string path)
    {
        using var file = TableFile.Open(path);
        foreach (ScheduleRow row in Schedule.Read(Schedule.Open(file)))
        {
            yield return new LoopRow(
                row.Line, row.Meter, null, row.Time!.Value, row.Results.Loop!.Value.Value, row.Results.Celsius);
        }
    }

    private static IEnumerable<LoopRow> ReadBare(string path, string times)
    {
        CultureInfo plain = CultureInfo.InvariantCulture;
        using var csv = new CsvParser(File.OpenText(path), plain);
        for (csv.Read(); csv.Read();)
        {
            var time = DateTimeOffset.ParseExact(csv[1], times, plain, DateTimeStyles.AssumeUniversal);
            yield return new LoopRow(csv.RawRow, csv[0], null, time, double.Parse(csv[2], plain), double.Parse(csv[3], plain));
        }
    }

    private static double Fastest(Func<int> read) => Enumerable.Range(0, 3).Min(attempt =>
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        Trace.Assert(read() > 0);
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    });
}
