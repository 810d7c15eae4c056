using System.Diagnostics;

namespace FireRisk.Benchmarks.Service;

/// <summary>
/// The processor time that this build spends on a reading, beside another build that takes the same load in turn with it.
/// </summary>
internal sealed class BaselineBenchmark : IBenchmark
{
    private const int Meters = 100;
    private const int WarmUps = 2;
    private const int Rounds = 7;

    public string Name => "ingest-against";

    /// <param name="args">The other build's `firerisk`, and optionally the readings that each meter sends in a round.</param>
    public async Task RunAsync(string[] args)
    {
        string program = args is [string path, ..]
            ? Path.GetFullPath(path)
            : throw new ArgumentException("Name the firerisk program of the build to compare with.");
        int each = args is [_, string given] ? int.Parse(given, null) : 1500;
        using HostUnderLoad own = await HostUnderLoad.StartAsync(Meters);
        using HostUnderLoad baseline = await HostUnderLoad.StartAsync(Meters, program: [program]);
        using Fleet toOwn = Fleet.Connect(own.Served.Mqtt, own.Logins);
        using Fleet toBaseline = Fleet.Connect(baseline.Served.Mqtt, baseline.Logins);
        List<(double Own, double Baseline)> rounds = [];
        for (int round = 0; round < WarmUps + Rounds; round++)
        {
            rounds.Add((await MicrosecondsAsync(own, toOwn, each), await MicrosecondsAsync(baseline, toBaseline, each)));
        }

        long sent = (long)rounds.Count * Meters * each;
        if (own.Count("readings") != sent || baseline.Count("readings") != sent)
        {
            throw new InvalidOperationException("A database does not hold what was acknowledged.");
        }

        rounds.RemoveRange(0, WarmUps);
        (double ownTime, double baselineTime) = (rounds.Average(round => round.Own), rounds.Average(round => round.Baseline));
        List<double> ratios = rounds.ConvertAll(round => round.Own / round.Baseline);
        Console.WriteLine($"Processor time for a reading: {ownTime:0.0} µs, and {baselineTime:0.0} µs for the baseline.");
        Console.WriteLine($"That is {ownTime / baselineTime:0.00} times as much (target 1.00 at most); "
            + $"the {Rounds} rounds gave {ratios.Min():0.00} to {ratios.Max():0.00}.");
    }

    // The wait takes in what a build puts off until after its estimates, such as judging the boards.
    private static async Task<double> MicrosecondsAsync(HostUnderLoad host, Fleet fleet, int each)
    {
        Process server = host.Served.Server.Process;
        server.Refresh();
        TimeSpan before = server.TotalProcessorTime;
        fleet.Send(each);
        await host.EstimatedAsync();
        await Task.Delay(TimeSpan.FromSeconds(2));
        server.Refresh();
        return (server.TotalProcessorTime - before).TotalMicroseconds / (Meters * each);
    }
}
