using System.Net;
using System.Text.Unicode;
using FireRisk.Protocol;
using FireRisk.Service.Estate;

namespace FireRisk.Benchmarks.Service;

/// <summary>The load generator: connected meters with healthy loops, read every ten minutes from two years ago on.</summary>
internal sealed class Fleet : IDisposable
{
    private const int InFlight = 16;
    private const long IntervalMs = 10 * TimeSpan.MillisecondsPerMinute;

    private readonly long _startMs = DateTimeOffset.UtcNow.AddYears(-2).ToUnixTimeMilliseconds();

    private Fleet(WireClient[] meters) => Meters = meters;

    public IReadOnlyList<WireClient> Meters { get; }

    /// <param name="answeredOn">The channel on which a reading's answer comes: its ack, or behind a bare relay, itself.</param>
    public static Fleet Connect(IPEndPoint broker, IReadOnlyList<MeterLogin> logins, string answeredOn = Topics.Ack) =>
        new([.. logins.Select(login =>
        {
            var meter = new WireClient(login.Id);
            meter.LogIn(broker, login.Password, answeredOn);
            return meter;
        })]);

    /// <summary>Returns when each meter has had so many more readings answered.</summary>
    /// <remarks>
    /// One thread serves the meters in turn. A task for each would cost more in wake-ups than Mosquitto's work.
    /// </remarks>
    public void Send(int readings)
    {
        int end = Meters[0].Received + readings;
        while (Meters.Any(meter => meter.Received < end))
        {
            foreach (WireClient meter in Meters)
            {
                if (meter.Received < meter.Sent)
                {
                    meter.Receive();
                }

                while (meter.Sent < Math.Min(end, meter.Received + InFlight))
                {
                    AddLoopReading(meter);
                }

                meter.Flush();
            }
        }
    }

    /// <summary>Sends one healthy reading, and waits for its ack.</summary>
    public Task SendLoopAsync(WireClient meter)
    {
        AddLoopReading(meter);
        return AnsweredAsync(meter);
    }

    /// <summary>Sends a test that must raise an alert, and waits for its ack.</summary>
    public Task SendFailedInsulationAsync(WireClient meter)
    {
        long seq = meter.Sent;
        meter.AddReading(ReadingJson.Encode(new Reading
        {
            Kind = ReadingKind.Insulation,
            Boot = 1,
            Seq = seq,
            UptimeMs = seq * IntervalMs,
            TimeMs = _startMs + (seq * IntervalMs),
            Volts = 500,
            R60KiloOhm = 200,
        }));
        return AnsweredAsync(meter);
    }

    public void Dispose() => Meters.ToList().ForEach(meter => meter.Dispose());

    private static async Task AnsweredAsync(WireClient meter)
    {
        meter.Flush();
        while (meter.Received < meter.Sent)
        {
            await meter.ReceiveAsync();
        }
    }

    private void AddLoopReading(WireClient meter)
    {
        long seq = meter.Sent;
        (long uptimeMs, int microOhm) = (seq * IntervalMs, 440_000 + Random.Shared.Next(10_000) + Random.Shared.Next(10_000));
        Span<byte> json = stackalloc byte[200];
        Utf8.TryWrite(
            json,
            $$"""{"boot":1,"seq":{{seq}},"uptimeMs":{{uptimeMs}},"timeMs":{{_startMs + uptimeMs}},"kind":"loop","microOhm":"""
                + $$"""{{microOhm}},"milliCelsius":{{20_000 + (10 * (seq % 144))}}}""",
            out int length);
        meter.AddReading(json[..length]);
    }
}
