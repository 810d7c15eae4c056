using System.Diagnostics;
using System.Text;
using System.Text.Unicode;
using FireRisk.Protocol;
using FireRisk.Service.Evidence.Samples;
using FireRisk.Testing.Histories;
using FireRisk.Testing.Servers;
using static System.FormattableString;

namespace FireRisk.Benchmarks.Service;

/// <summary>Three-phase Shellys: their messages a second beside a Mosquitto relay, and what 10,000 of them cost.</summary>
internal sealed class SamplesBenchmark : IBenchmark
{
    private const int BusyMeters = 100;
    private const int Each = 2000;
    private const int Rounds = 5;
    private const int InFlight = 16;
    private const int FleetMeters = 10_000;
    private const int IntervalSeconds = 10;
    private const string Relayed = "rpc";

    // A kettle each minute, behind 0.4 Ω on a restless supply.
    private static readonly byte[][] Components = [.. Enumerable.Range(0, 120).Select(Component)];

    public string Name => "samples";

    /// <param name="args">"fleet" for the 10,000.</param>
    public Task RunAsync(string[] args) => args is ["fleet"] ? FleetAsync() : ThroughputAsync();

    private static async Task ThroughputAsync()
    {
        using HostUnderLoad host = await HostUnderLoad.StartAsync(BusyMeters);
        using Mosquitto mosquitto = await Mosquitto.StartAsync("allow_anonymous true");
        using Fleet toHost = Fleet.Connect(host.Served.Mqtt, host.Logins);
        using Fleet toRelay = Fleet.Connect(mosquitto.Address, host.Logins, answeredOn: Relayed);
        long startSeconds = DateTimeOffset.UtcNow.AddDays(-20).ToUnixTimeSeconds();
        List<(Round Host, Round Relay)> rounds = [];
        for (int round = 0; round <= Rounds; round++)
        {
            long lastMs = (startSeconds + ((((round + 1L) * Each) - 1) * IntervalSeconds)) * 1000;
            bool IsStored() => host.Database.Read(sql =>
                sql.First<long>("SELECT COUNT(*) FROM meters m WHERE EXISTS (SELECT 1 FROM sample_blocks " +
                    "WHERE meter = m.id AND channel = 'main' AND last_ms = @lastMs)", new { lastMs })) == BusyMeters;

            Round own =
                await MeasureAsync(host.Served.Server.Process, () => Send(toHost, startSeconds, isRelay: false), IsStored);
            await host.EstimatedAsync();
            rounds.Add(
                (own, await MeasureAsync(mosquitto.Process, () => Send(toRelay, startSeconds, isRelay: true), () => true)));
        }

        // The first round warms both up.
        (Round Host, Round Relay) middle =
            rounds.Skip(1).OrderBy(one => one.Host.PerSecond / one.Relay.PerSecond).ElementAt(Rounds / 2);
        Console.WriteLine("| | Messages a second | Server's processor time for one |\n| --- | --- | --- |");
        Console.WriteLine(
            $"| FireRisk: decoded, reduced and stored | {middle.Host} |\n| Mosquitto: relayed at QoS 1 | {middle.Relay} |");
        Console.WriteLine($"\nThat is {middle.Host.PerSecond / middle.Relay.PerSecond:0.00} times Mosquitto (target 0.8).");
        long samples = 3L * BusyMeters * Each * (Rounds + 1);
        long kept =
            host.Database.Read(sql => SampleTable.Of(sql, host.Logins[0].Id, Reading.MainCircuit, 0, long.MaxValue)).Count;
        Console.WriteLine(kept * BusyMeters == samples
            ? $"The database takes {host.Bytes / (double)samples:0.0} bytes a sample, with {host.Count("readings"):N0} readings."
            : throw new InvalidOperationException("The database does not hold what was sent."));
    }

    private static async Task FleetAsync()
    {
        const int WarmingSeconds = 60, MeasuredSeconds = 90, TurnsASecond = 10;
        using HostUnderLoad host = await HostUnderLoad.StartAsync(FleetMeters);
        using Fleet fleet = Fleet.Connect(host.Served.Mqtt, host.Logins);
        WireClient[][] turns = [.. fleet.Meters.Chunk(FleetMeters / IntervalSeconds / TurnsASecond)];
        (var watch, TimeSpan warmed, TimeSpan warmedAt) = (Stopwatch.StartNew(), default, default);
        for (int turn = 0; turn < (WarmingSeconds + MeasuredSeconds) * TurnsASecond; turn++)
        {
            await Task.Delay((int)Math.Max(0, (turn * 1000 / TurnsASecond) - watch.ElapsedMilliseconds));
            (warmed, warmedAt) = turn == WarmingSeconds * TurnsASecond ? (host.ProcessorTime, watch.Elapsed) : (warmed, warmedAt);
            foreach (WireClient meter in turns[turn % turns.Length])
            {
                Add(meter, $"{meter.Meter}/events/rpc", DateTimeOffset.UtcNow.ToUnixTimeSeconds());
                meter.Flush();
            }
        }

        Process process = host.Served.Server.Process;
        process.Refresh();
        Console.WriteLine($"{FleetMeters:N0} devices, each every {IntervalSeconds} s: " +
            $"{(host.ProcessorTime - warmed) / (watch.Elapsed - warmedAt):0.00} of a core (target 0.5), and at most " +
            $"{process.PeakWorkingSet64 / 1e6:0} MB (target 1,000). {host.Count("sample_channels"):N0} channels are stored.");
    }

    private static byte[] Component(int index)
    {
        double amps = 0.5 + (9 * (index / 6 % 2));
        double volts = 232 + (0.3 * new Draws(index).Normal()) - (0.4 * amps);
        string members =
            MadeUpDevice.ThreePhases(Invariant($"{volts:0.0}"), Invariant($"{amps:0.000}"), Invariant($"{volts * amps:0.0}"));
        return Encoding.ASCII.GetBytes($",\"em:0\":{{\"id\":0{members.Replace('\'', '"')}}}}}}}");
    }

    private static void Add(WireClient meter, string topic, long seconds)
    {
        Span<byte> json = stackalloc byte[1000];
        Utf8.TryWrite(
            json,
            $$"""{"src":"shellypro3em-0a1b2c3d4e5f","dst":"m/events","method":"NotifyStatus","params":{"ts":{{seconds}}.00""",
            out int length);
        byte[] component = Components[meter.Sent % Components.Length];
        component.CopyTo(json[length..]);
        meter.AddMessage(topic, json[..(length + component.Length)]);
    }

    private static void Send(Fleet fleet, long startSeconds, bool isRelay)
    {
        int Answered(WireClient meter) => isRelay ? meter.Received : meter.Taken;

        int end = fleet.Meters[0].Sent + Each;
        while (fleet.Meters.Any(meter => Answered(meter) < end))
        {
            foreach (WireClient meter in fleet.Meters)
            {
                if (Answered(meter) < meter.Sent)
                {
                    meter.Receive();
                }

                string topic = isRelay ? Topics.Of(meter.Meter, Relayed) : $"{meter.Meter}/events/rpc";
                while (meter.Sent < Math.Min(end, Answered(meter) + InFlight))
                {
                    Add(meter, topic, startSeconds + ((long)meter.Sent * IntervalSeconds));
                }

                meter.Flush();
            }
        }
    }

    private static async Task<Round> MeasureAsync(Process server, Action send, Func<bool> isDone)
    {
        server.Refresh();
        (TimeSpan before, var watch) = (server.TotalProcessorTime, Stopwatch.StartNew());
        send();
        while (!isDone())
        {
            await Task.Delay(20);
        }

        server.Refresh();
        const double Messages = BusyMeters * Each;
        return new Round(
            Messages / watch.Elapsed.TotalSeconds, (server.TotalProcessorTime - before).TotalMicroseconds / Messages);
    }

    private sealed record Round(double PerSecond, double Microseconds)
    {
        public override string ToString() => $"{PerSecond:N0} | {Microseconds:0.0} µs";
    }
}
