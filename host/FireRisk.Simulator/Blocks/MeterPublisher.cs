using System.Net;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace FireRisk.Simulator.Blocks;

/// <summary>A simulated meter's login to a broker, for one that only publishes. It connects again when it has to.</summary>
internal sealed class MeterPublisher(string id, string password, IPEndPoint broker) : IDisposable
{
    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();

    public async Task PublishAsync(string topic, string payload, CancellationToken cancellation)
    {
        if (!_client.IsConnected)
        {
            MqttClientOptions options = new MqttClientOptionsBuilder().WithProtocolVersion(MqttProtocolVersion.V311)
                .WithTcpServer(broker.Address.ToString(), broker.Port).WithClientId(id).WithCredentials(id, password).Build();
            await _client.ConnectAsync(options, cancellation);
        }

        await _client.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain: false, cancellation);
    }

    public void Dispose() => _client.Dispose();
}
