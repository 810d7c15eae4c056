using System.Diagnostics;
using System.Net;
using FireRisk.Meter.Outbox;
using FireRisk.Meter.Storage;
using FireRisk.Meter.Uplink;
using FireRisk.Simulator.Boards;

namespace FireRisk.Simulator.Meters;

/// <summary>A simulated meter of any kind, with a real MQTT client.</summary>
internal abstract class NetworkedMeter(SimulatedClock clock) : IDisposable
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    public string Id => Settings.Current.MeterId;

    protected MqttNetwork Network { get; } = new();

    protected abstract SettingsStore Settings { get; }

    protected abstract ReadingOutbox Outbox { get; }

    protected abstract string? LinkProblem { get; }

    public void Commission(IPEndPoint broker, string password)
    {
        MeterSettings settings = Settings.Current;
        settings.BrokerHost = broker.Address.ToString();
        settings.BrokerPort = broker.Port;
        settings.BrokerPassword = password;
        Settings.Save(settings);
    }

    public void RunTo(DateTimeOffset time, CancellationToken cancellation)
    {
        while (clock.Now < time && !cancellation.IsCancellationRequested)
        {
            Step();
        }

        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Serves the network, in real time, until the host has acknowledged every reading.</summary>
    public async Task DeliverAsync(CancellationToken cancellation)
    {
        var stalled = Stopwatch.StartNew();
        Task? arrival = null;
        do
        {
            int waiting = Outbox.Count;
            Communicate();
            if (Outbox.Count < waiting)
            {
                stalled.Restart();
                continue;
            }

            if (stalled.Elapsed > Patience)
            {
                throw new TimeoutException(
                    $"{Id} could not deliver its readings: {LinkProblem ?? "no acknowledgement"}.");
            }

            // The meter's time passes while it waits, so that it resends and reconnects as a real one would.
            long began = Stopwatch.GetTimestamp();
            arrival = arrival is { IsCompleted: false } ? arrival : Network.ArrivalAsync(cancellation);
            await Task.WhenAny(arrival, Task.Delay(LookEvery, cancellation));
            cancellation.ThrowIfCancellationRequested();
            clock.Advance((long)Stopwatch.GetElapsedTime(began).TotalMicroseconds);
        }
        while (Outbox.Count > 0 || Network.State != LinkState.Up);

        Communicate();
    }

    public void Dispose() => Network.Dispose();

    protected abstract void Step();

    protected abstract void Communicate();
}
