using System.Diagnostics;
using FireRisk.Meter.Uplink;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Meters;
using FireRisk.Simulator.Storage;

namespace FireRisk.Simulator.Bench;

/// <summary>A simulated meter of any kind on a serial line, whose clock hurries while a laptop waits for it.</summary>
internal abstract class BenchDevice(SimulatedClock clock) : IDisposable
{
    // The clock runs fast only this far past the laptop's last request, so that its speed is never taken for a pulled cable.
    private const int HurriesForMs = 2000;

    public SimulatedClock Clock => clock;

    public long UptimeMs => clock.Microseconds / 1000;

    public MemoryFlash Flash { get; } = new();

    /// <summary>Simulated seconds in a real one while the laptop is waiting for the meter.</summary>
    public double Speed { get; set; } = 1;

    /// <summary>The same while it is not.</summary>
    public double IdleSpeed { get; set; } = 1;

    protected MqttNetwork Network { get; } = new();

    /// <summary>The uptime of the laptop's last request.</summary>
    protected abstract long HeardAtMs { get; }

    /// <summary>Keeps the calling thread until it is cancelled.</summary>
    public void Run(CancellationToken cancellation)
    {
        double allowedMs = UptimeMs;
        for (long last = Stopwatch.GetTimestamp(); !cancellation.IsCancellationRequested;)
        {
            long now = Stopwatch.GetTimestamp();
            double realMs = Stopwatch.GetElapsedTime(last, now).TotalMilliseconds;
            last = now;

            // A real broker does not hurry with the meter's clock, and must be given its time.
            double speed = Network.State == LinkState.Connecting ? 1 : Speed;
            allowedMs = Math.Max(
                allowedMs + (realMs * IdleSpeed), Math.Min(allowedMs + (realMs * speed), HeardAtMs + HurriesForMs));

            // Time that this thread was not given is not made up for.
            allowedMs = Math.Min(allowedMs, UptimeMs + HurriesForMs);
            if (UptimeMs < allowedMs)
            {
                Step();
            }
            else
            {
                Communicate();
                Thread.Sleep(1);
            }
        }
    }

    public abstract void Step();

    public void Dispose() => Network.Dispose();

    protected abstract void Communicate();
}
