using FireRisk.Protocol;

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
    private readonly Lock _gate = new();
    private volatile MeterConnection[] _connections = [];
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
