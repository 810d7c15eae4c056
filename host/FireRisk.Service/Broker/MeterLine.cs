using System.Buffers;
using FireRisk.Protocol;
using FireRisk.Service.Ingest.Samples;

namespace FireRisk.Service.Broker;

/// <summary>
/// One meter's topics, and the connections that hold its password. Nobody else may use those topics, so they are routed here:
/// MQTTnet would compare every message with every session.
/// </summary>
internal sealed class MeterLine(string meter)
{
    private const int MostConnections = 16;
    private const int LongestChannel = 200;

    private readonly string _prefix = Topics.Of(meter, "");
    private readonly string _readingTopic = Topics.Of(meter, Topics.Reading);
    private readonly string _sampleTopic = Topics.Of(meter, Topics.Sample);
    private readonly Lock _gate = new();
    private volatile MeterConnection[] _connections = [];
    private volatile string? _lastOwnTopic;
    private volatile byte[]? _retainedStatus;

    public string Meter => meter;

    public string AckTopic { get; } = Topics.Of(meter, Topics.Ack);

    public IReadOnlyList<MeterConnection> Connections => _connections;

    public bool Owns(string topicOrFilter) => topicOrFilter.StartsWith(_prefix, StringComparison.Ordinal);

    /// <summary>A channel that the meter may publish on; otherwise text that can be none, for the record.</summary>
    public string ChannelOf(string topic) =>
        topic == _readingTopic ? Topics.Reading
        : Owns(topic) && topic[_prefix.Length..] is (Topics.Status or Topics.Reply) and string channel ? channel
        : $"topic {topic[..Math.Min(topic.Length, LongestChannel)]}";

    /// <summary>Our own topic for samples, and every topic outside ours, since other makes use those.</summary>
    public bool IsForSamples(string topic) => topic == _sampleTopic || !topic.StartsWith("firerisk/", StringComparison.Ordinal);

    /// <summary>These are passed to no subscriber: samples show when people are at home.</summary>
    public void TakeSamples(SampleIntake samples, string topic, ReadOnlySequence<byte> payload)
    {
        // Whoever holds the password may describe this meter's sensors, under any node name.
        if (topic == _lastOwnTopic || DeviceTopics.OwnerOf(topic) == meter || DeviceTopics.IsDiscovery(topic))
        {
            _lastOwnTopic = topic;
            samples.Take(meter, new SampleMessage(topic, payload.IsSingleSegment ? payload.FirstSpan : payload.ToArray()));
        }
        else if (!DeviceTopics.IsAnnouncement(topic))
        {
            samples.Refuse(meter, topic, $"that topic is not this meter's. Set the device's topic or prefix to {meter}.");
        }
    }

    public void Add(MeterConnection connection)
    {
        lock (_gate)
        {
            _connections = [.. _connections, connection];
            if (_connections.Length > MostConnections)
            {
                _connections[^(MostConnections + 1)].Close();
            }
        }
    }

    public void Remove(MeterConnection connection)
    {
        lock (_gate)
        {
            _connections = [.. _connections.Where(other => other != connection)];
        }
    }

    public void Relay(string topic, IReadOnlyList<byte[]> payloads)
    {
        foreach (MeterConnection connection in _connections)
        {
            connection.Offer(topic, payloads);
        }
    }

    /// <summary>
    /// Shows the meter's own message to whoever listens with its password, such as an electrician's mosquitto_sub.
    /// </summary>
    public void Echo(string channel, byte[] payload, bool retain)
    {
        if (channel == Topics.Reading)
        {
            Relay(_readingTopic, [payload]);
        }
        else if (channel == Topics.Reply)
        {
            Relay(Topics.Of(meter, channel), [payload]);
        }
        else if (channel == Topics.Status)
        {
            _retainedStatus = !retain ? _retainedStatus : payload.Length > 0 ? payload : null;
            Relay(Topics.Of(meter, channel), [payload]);
        }
    }

    public void OfferRetained(MeterConnection connection)
    {
        if (_retainedStatus is { } status)
        {
            connection.Offer(Topics.Of(meter, Topics.Status), [status], retained: true);
        }
    }
}
