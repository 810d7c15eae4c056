using System.Buffers;
using System.IO.Pipelines;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using FireRisk.Files.Devices;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http.Features;
using MQTTnet.Adapter;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Packets;

namespace FireRisk.Service.Broker;

/// <summary>
/// MQTTnet's packets on a Kestrel connection. Unlike MQTTnet's own adapter it bounds the size of a packet, ends on a connection
/// that closes in the middle of one, and can send many in one write.
/// </summary>
internal sealed class MqttChannel(ConnectionContext connection) : IMqttChannelAdapter
{
    /// <summary>
    /// The rest of a longer packet is skipped. What is kept is still too long for a reading, which is then rejected.
    /// </summary>
    public const int KeptBytes = 16 * 1024;

    /// <summary>Once a meter has logged in, there is room for a batch of samples, and for a little too much of one.</summary>
    private const int KeptOfAMeter = MessageReader.MostBytes + 1024;

    private const long HeartbeatMs = 250;

    /// <summary>
    /// MQTTnet counts the keep-alive from the last packet that it saw. This one, which it ignores, stands for those taken.
    /// </summary>
    private static readonly MqttPubAckPacket Heartbeat = new();

    private readonly SemaphoreSlim _writing = new(1);
    private long _toSkip;
    private long _lastHeartbeatMs;

    public MqttPacketFormatterAdapter PacketFormatterAdapter { get; } = new(new MqttBufferWriter(256, 4096));

    public long BytesReceived => 0;

    public long BytesSent => 0;

    public X509Certificate2? ClientCertificate => null;

    public EndPoint? RemoteEndPoint => connection.RemoteEndPoint;

    public EndPoint? LocalEndPoint => connection.LocalEndPoint;

    public bool IsSecureConnection => connection.Features.Get<ITlsConnectionFeature>() is not null;

    /// <summary>Gets each message instead of MQTTnet. Nothing more is read until it returns.</summary>
    public Func<MqttPublishPacket, CancellationToken, ValueTask>? TakePublish { get; set; }

    public async Task<MqttPacket?> ReceivePacketAsync(CancellationToken cancellationToken)
    {
        PipeReader input = connection.Transport.Input;
        while (true)
        {
            ReadResult read = await input.ReadAsync(cancellationToken);
            ReadOnlySequence<byte> rest = read.Buffer;
            MqttPacket? packet = TryDecode(ref rest);
            input.AdvanceTo(rest.Start, packet is null ? rest.End : rest.Start);
            switch (packet)
            {
                case null when !read.IsCompleted:
                    break;
                case MqttPublishPacket publish when TakePublish is { } take:
                    await take(publish, cancellationToken);
                    if (Environment.TickCount64 - _lastHeartbeatMs > HeartbeatMs)
                    {
                        _lastHeartbeatMs = Environment.TickCount64;
                        return Heartbeat;
                    }

                    break;
                case MqttConnectPacket connect:
                    // A second use of a client id ends the first session, and one meter must not be able to end another's.
                    connect.ClientId =
                        $"{connect.Username}/{(string.IsNullOrEmpty(connect.ClientId) ? Guid.NewGuid() : connect.ClientId)}";
                    connect.CleanSession = true;
                    return connect;
                default:
                    return packet;
            }
        }
    }

    public Task SendPacketAsync(MqttPacket packet, CancellationToken cancellationToken) => SendAsync([packet], cancellationToken);

    public async Task SendAsync(IReadOnlyList<MqttPacket> packets, CancellationToken cancellation)
    {
        await _writing.WaitAsync(cancellation);
        try
        {
            foreach (MqttPacket packet in packets)
            {
                MqttPacketBuffer encoded = PacketFormatterAdapter.Encode(packet);
                connection.Transport.Output.Write(encoded.Packet);
                foreach (ReadOnlyMemory<byte> part in encoded.Payload)
                {
                    connection.Transport.Output.Write(part.Span);
                }

                PacketFormatterAdapter.Cleanup();
            }

            await connection.Transport.Output.FlushAsync(cancellation);
        }
        finally
        {
            _writing.Release();
        }
    }

    public void Abort() => connection.Abort();

    public Task ConnectAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // Kestrel closes the connection when its handler returns.
    public Task DisconnectAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void ResetStatistics()
    {
    }

    public void Dispose() => _writing.Dispose();

    private MqttPacket? TryDecode(ref ReadOnlySequence<byte> buffer)
    {
        long skipped = Math.Min(_toSkip, buffer.Length);
        (buffer, _toSkip) = (buffer.Slice(skipped), _toSkip - skipped);
        var reader = new SequenceReader<byte>(buffer);
        int kept = TakePublish is null ? KeptBytes : KeptOfAMeter;
        if (!reader.TryRead(out byte header) || !TryReadLength(ref reader, out int length)
            || reader.Remaining < Math.Min(length, kept))
        {
            return null;
        }

        byte[] body = reader.UnreadSequence.Slice(0, Math.Min(length, kept)).ToArray();
        (buffer, _toSkip) = (reader.UnreadSequence.Slice(body.Length), length - body.Length);
        var received = new ReceivedMqttPacket(header, body, (int)reader.Consumed + body.Length);
        if (PacketFormatterAdapter.ProtocolVersion == MqttProtocolVersion.Unknown)
        {
            PacketFormatterAdapter.DetectProtocolVersion(received);
        }

        return PacketFormatterAdapter.Decode(received);
    }

    /// <summary>MQTT 3.1.1, 2.2.3: seven bits a byte, in at most four bytes.</summary>
    private static bool TryReadLength(ref SequenceReader<byte> reader, out int length)
    {
        length = 0;
        for (int shift = 0; reader.TryRead(out byte part); shift += 7)
        {
            length |= shift < 28
                ? (part & 0x7F) << shift
                : throw new MqttProtocolViolationException("The packet's length is malformed.");
            if (part < 0x80)
            {
                return true;
            }
        }

        return false;
    }
}
