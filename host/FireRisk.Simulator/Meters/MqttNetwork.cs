using System.Buffers;
using System.Threading.Channels;
using FireRisk.Meter.Storage;
using FireRisk.Meter.Uplink;
using FireRisk.Protocol;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace FireRisk.Simulator.Meters;

/// <summary>A simulated meter's network: a real MQTT 3.1.1 session, which behaves as the ESP32's does.</summary>
internal sealed class MqttNetwork : INetwork, IDisposable
{
    private readonly Channel<NetworkMessage> _arrived = Channel.CreateUnbounded<NetworkMessage>();
    private IMqttClient? _client;
    private Task<string?> _attempt = Task.FromResult<string?>(null);

    public LinkState State =>
        !_attempt.IsCompleted ? LinkState.Connecting
        : _client is { IsConnected: true } && Problem is null ? LinkState.Up
        : LinkState.Down;

    /// <summary>
    /// For meters whose currents do not add up along a feed, which the host would take for a wrong description.
    /// </summary>
    public bool WithholdsSamples { get; set; }

    public string? Problem => _attempt.IsCompleted ? _attempt.Result : null;

    public void Connect(MeterSettings settings, string willTopic, byte[] will, string[] subscriptions)
    {
        Disconnect();
        MqttClientOptions options = new MqttClientOptionsBuilder()
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithTcpServer(settings.BrokerHost, settings.BrokerPort)
            .WithTlsOptions(tls => tls.UseTls(settings.UseTls))
            .WithClientId(settings.MeterId)
            .WithCredentials(settings.MeterId, settings.BrokerPassword)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(60))
            .WithWillTopic(willTopic)
            .WithWillPayload(will)
            .WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
            .Build();
        _client = new MqttClientFactory().CreateMqttClient();
        _client.ApplicationMessageReceivedAsync += received =>
        {
            _arrived.Writer.TryWrite(
                new NetworkMessage(received.ApplicationMessage.Topic, received.ApplicationMessage.Payload.ToArray()));
            return Task.CompletedTask;
        };
        _attempt = AttemptAsync(_client, options, subscriptions);
    }

    public void Disconnect()
    {
        _client?.Dispose();
        _client = null;
    }

    public void Publish(string topic, byte[] payload, bool retain)
    {
        bool isWithheld = WithholdsSamples && topic.EndsWith($"/{Topics.Sample}", StringComparison.Ordinal);
        if (_client is { } client && !isWithheld)
        {
            _ = SendAsync(client, topic, payload, retain);
        }
    }

    public NetworkMessage? Receive() => _arrived.Reader.TryRead(out NetworkMessage? message) ? message : null;

    /// <summary>Completes when there is something to receive.</summary>
    public Task ArrivalAsync(CancellationToken cancellation) => _arrived.Reader.WaitToReadAsync(cancellation).AsTask();

    public void Dispose() => Disconnect();

    private static async Task<string?> AttemptAsync(IMqttClient client, MqttClientOptions options, string[] subscriptions)
    {
        try
        {
            MqttClientConnectResult result = await client.ConnectAsync(options);
            if (result.ResultCode != MqttClientConnectResultCode.Success)
            {
                return $"the broker refused the meter ({result.ResultCode})";
            }

            foreach (string topic in subscriptions)
            {
                await client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtLeastOnce);
            }

            return null;
        }
        catch (Exception failure)
        {
            return failure.Message;
        }
    }

    private static async Task SendAsync(IMqttClient client, string topic, byte[] payload, bool retain)
    {
        try
        {
            await client.PublishBinaryAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain);
        }
        catch (Exception)
        {
            // A message may be lost. The outbox sends a reading again until the host acknowledges it.
        }
    }
}
