using System.Buffers;
using FireRisk.Service.Ingest;
using FireRisk.Service.Ingest.Samples;
using MQTTnet;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace FireRisk.Service.Broker;

/// <summary>
/// One meter's connection to the embedded broker. Each message takes a credit, which comes back when its answer has been written.
/// Without credit the socket is not read: so overload slows the sender, and a noisy meter gets no larger share of the queue.
/// </summary>
internal sealed class MeterConnection(
    MeterLine line, string passwordHash, MqttChannel channel, Intake intake, SampleIntake samples, TimeProvider clock)
    : ICourier, IDisposable
{
    public const int Credits = 64;

    /// <summary>A listener that does not read is not queued for without end.</summary>
    private const int MostUnsent = 4096;

    private static readonly TimeSpan RestWhileFull = TimeSpan.FromMilliseconds(20);

    private readonly SemaphoreSlim _credits = new(Credits);
    private readonly Lock _gate = new();
    private List<MqttPacket> _unsent = [];
    private int _creditsOwed;
    private bool _sending;
    private volatile string[] _filters = [];

    public MeterLine Line => line;

    public string PasswordHash => passwordHash;

    public async ValueTask ReceiveAsync(MqttPublishPacket publish, CancellationToken cancellation)
    {
        if (line.IsForSamples(publish.Topic))
        {
            await TakeSamplesAsync(publish, cancellation);
            return;
        }

        await _credits.WaitAsync(cancellation);
        string name = line.ChannelOf(publish.Topic);
        byte[] payload = publish.Payload.Slice(0, Math.Min(publish.Payload.Length, MqttChannel.KeptBytes)).ToArray();
        line.Echo(name, payload, publish.Retain);
        await intake.AddAsync(new Arrival(line.Meter, name, payload, clock.GetUtcNow(), this), cancellation);
        Send(Receipt(publish), credits: 0);
    }

    public void Stored(IReadOnlyList<Arrival> arrivals)
    {
        line.Relay(line.AckTopic, [.. arrivals.Select(arrival => arrival.Ack?.Encode()).OfType<byte[]>()]);
        Send([], credits: arrivals.Count);
    }

    public void Subscribe(string filter) => _filters = [.. _filters.Append(filter).Distinct().TakeLast(16)];

    public void Unsubscribe(string filter) => _filters = [.. _filters.Where(other => other != filter)];

    /// <summary>Sends at QoS 0, if it has subscribed. A lost ack costs only a resend.</summary>
    public void Offer(string topic, IReadOnlyList<byte[]> payloads, bool retained = false)
    {
        if (Array.Exists(
            _filters, filter => MqttTopicFilterComparer.Compare(topic, filter) == MqttTopicFilterCompareResult.IsMatch))
        {
            Send([.. payloads.Select(Packet)], credits: 0);
        }

        MqttPublishPacket Packet(byte[] payload) => new() { Topic = topic, PayloadSegment = payload, Retain = retained };
    }

    public void Close() => channel.Abort();

    public void Dispose() => _credits.Dispose();

    private static MqttPacket[] Receipt(MqttPublishPacket publish) => publish.QualityOfServiceLevel switch
    {
        MqttQualityOfServiceLevel.AtLeastOnce => [new MqttPubAckPacket { PacketIdentifier = publish.PacketIdentifier }],
        MqttQualityOfServiceLevel.ExactlyOnce => [new MqttPubRecPacket { PacketIdentifier = publish.PacketIdentifier }],
        _ => [],
    };

    private async ValueTask TakeSamplesAsync(MqttPublishPacket publish, CancellationToken cancellation)
    {
        while (samples.IsFull)
        {
            await Task.Delay(RestWhileFull, cancellation);
        }

        line.TakeSamples(samples, publish.Topic, publish.Payload);
        if (publish.QualityOfServiceLevel != MqttQualityOfServiceLevel.AtMostOnce)
        {
            Send(Receipt(publish), credits: 0);
        }
    }

    private void Send(ReadOnlySpan<MqttPacket> packets, int credits)
    {
        lock (_gate)
        {
            _unsent.AddRange(_unsent.Count < MostUnsent ? packets : []);
            _creditsOwed += credits;
            if (!_sending)
            {
                _sending = true;
                _ = Task.Run(PumpAsync);
            }
        }
    }

    private async Task PumpAsync()
    {
        try
        {
            while (TakeUnsent() is (List<MqttPacket> packets, int credits))
            {
                await (packets.Count > 0 ? channel.SendAsync(packets, CancellationToken.None) : Task.CompletedTask);
                _ = credits > 0 ? _credits.Release(credits) : 0;
            }
        }
        catch (Exception closed)
            when (closed is ObjectDisposedException or InvalidOperationException or IOException or OperationCanceledException)
        {
            // The meter sends again whatever it has no ack for.
        }
    }

    private (List<MqttPacket> Packets, int Credits)? TakeUnsent()
    {
        lock (_gate)
        {
            _sending = _unsent.Count > 0 || _creditsOwed > 0;
            if (!_sending)
            {
                return null;
            }

            (List<MqttPacket>, int) taken = (_unsent, _creditsOwed);
            (_unsent, _creditsOwed) = ([], 0);
            return taken;
        }
    }
}
