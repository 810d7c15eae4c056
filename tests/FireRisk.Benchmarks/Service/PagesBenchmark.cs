using System.Diagnostics;
using System.Text;
using FireRisk.Files.Forms;
using FireRisk.Protocol;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hosting;
using FireRisk.Service.Monitoring;
using FireRisk.Service.Storage;
using FireRisk.Testing;
using FireRisk.Web;

namespace FireRisk.Benchmarks.Service;

/// <summary>Pages and a restart with 10,000 meters and 10 million readings, beside a tenth of the meters.</summary>
internal sealed class PagesBenchmark : IBenchmark
{
    private const int ReadingsEach = 1000;
    private const int MetersPerBuilding = 50;

    /// <summary>Meter 0, and one in this many after it, has a loose joint.</summary>
    private const int FaultyEvery = 100;

    private static readonly (string Name, string Route)[] Pages =
    [
        ("Portfolio", "/"), ("Boards", "/boards"), ("Search", "/boards?q=flat+7"), ("Buildings", "/buildings"),
        ("A building", "/building?name=House+0"), ("Alerts", "/alerts"), ("A board with a forecast", "/boards/m0"),
    ];

    public string Name => "pages";

    /// <param name="args">Optionally, the number of meters.</param>
    public async Task RunAsync(string[] args)
    {
        int meters = args is [string given] ? int.Parse(given, null) : 10_000;
        using Scratch tenth = new(), whole = new();
        await FillAsync(tenth, meters / 10);
        await FillAsync(whole, meters);

        // The two take turns, so that neither has the warmer process or the quieter moment.
        List<double[]>[] times = [[], []];
        for (int turn = 0; turn < 12; turn++)
        {
            times[turn % 2].Add(await MeasureAsync(turn % 2 == 0 ? tenth : whole));
        }

        Console.WriteLine($"| | {meters / 10:N0} meters | {meters:N0} meters (target 300 ms) | Ratio (target 2) |");
        Console.WriteLine("| --- | --- | --- | --- |");
        foreach ((int row, string name) in Pages.Select(page => page.Name).Append("Starting the host").Index())
        {
            double[] medians = [.. times.Select(turns => Median(turns.Skip(1).Select(turn => turn[row])))];
            Console.WriteLine($"| {name} | {medians[0]:0.0} ms | {medians[1]:0.0} ms | {medians[1] / medians[0]:0.0} |");
        }
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);

    private static async Task<double[]> MeasureAsync(Scratch data)
    {
        var watch = Stopwatch.StartNew();
        await using FireRiskHost host = await FireRiskHost.StartAsync(
            ServiceSettings.OnFreePorts(data.Folder) with { Demo = true });
        double start = watch.Elapsed.TotalMilliseconds;
        using var http = new HttpClient { BaseAddress = host.Http };
        List<double> medians = [];
        foreach ((_, string route) in Pages)
        {
            List<double> times = [];
            while (times.Count < 15)
            {
                watch.Restart();
                await http.GetStringAsync(route);
                times.Add(watch.Elapsed.TotalMilliseconds);
            }

            medians.Add(Median(times));
        }

        return [.. medians, start];
    }

    // Straight into the table, and from there through the real estimators.
    private static async Task FillAsync(Scratch data, int meters)
    {
        await using FireRiskHost host = FireRiskHost.Open(ServiceSettings.OnFreePorts(data.Folder), create: true);
        host.Get<SiteImport>().Run(Site(meters));
        host.Get<MeterRegistry>().Add([.. Enumerable.Range(0, meters).Select(meter => $"m{meter}")]);
        DateTimeOffset now = DateTimeOffset.UtcNow;
        foreach (int[] some in Enumerable.Range(0, meters).Chunk(MetersPerBuilding))
        {
            host.Get<Database>().Write(sql => Array.ForEach(some, meter =>
            {
                string id = $"m{meter}";
                long circuit = new PointFinder(sql).Find(id, new Reading { TimeMs = now.ToUnixTimeMilliseconds() })!.Value;
                long boot = sql.First<long>("INSERT INTO boots (meter, boot) VALUES (@id, 1) RETURNING id", new { id });
                ReadingTable.Append(
                    sql, [.. History(meter, now).Select(reading => new StoredReading(circuit, boot, false, reading))], now);
            }));
            host.Get<Estimates>().CatchUp();
            await Console.Error.WriteAsync($"\r{some[^1] + 1} of {meters} meters filled ");
        }

        await Console.Error.WriteLineAsync();
    }

    private static IEnumerable<Reading> History(int meter, DateTimeOffset end)
    {
        var random = new Random(meter);
        return Enumerable.Range(1, ReadingsEach).Select(seq => new Reading
        {
            Seq = seq,
            TimeMs = end.AddHours(2 * (seq - ReadingsEach)).ToUnixTimeMilliseconds(),
            MicroOhm = 440_000 + random.Next(10_000) + random.Next(10_000)
                + (meter % FaultyEvery == 0 ? 100 * Math.Max(0, seq - 500) : 0),
            MilliCelsius = 20_000,
        });
    }

    private static string Site(int meters)
    {
        var yaml = new StringBuilder("version: 1\nbuildings:\n");
        for (int meter = 0; meter < meters; meter++)
        {
            (int house, int flat) = Math.DivRem(meter, MetersPerBuilding);
            yaml.Append(flat == 0 ? $"  - name: House {house}\n    boards:\n" : "");
            yaml.Append(null, $"      - {{ name: Flat {flat}, meter: m{meter} }}\n");
        }

        return yaml.ToString();
    }
}
