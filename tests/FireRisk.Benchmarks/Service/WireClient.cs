using System.Buffers;
using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using System.Text;
using FireRisk.Protocol;

namespace FireRisk.Benchmarks.Service;

/// <summary>
/// Just enough MQTT 3.1.1 to load a broker. A library's client would take more processor time than the broker does.
/// </summary>
internal sealed class WireClient(string meter) : IDisposable
{
    private const int Connect = 0x10, ConnAck = 0x20, Publish = 0x30, PubAck = 0x40, Subscribe = 0x82, SubAck = 0x90, Qos1 = 0x02;

    private readonly Socket _socket = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly byte[] _readingTopic = Text(Topics.Of(meter, Topics.Reading));
    private readonly ArrayBufferWriter<byte> _out = new();
    private readonly byte[] _in = new byte[8192];
    private int _unread;
    private int _packetId;
    private bool _subscribed;

    public string Meter => meter;

    public int Sent { get; private set; }

    /// <summary>How many messages have come on the channel that it listens to.</summary>
    public int Received { get; private set; }

    /// <summary>How many of its messages the broker has taken.</summary>
    public int Taken { get; private set; }

    public void LogIn(IPEndPoint broker, string password, string channel)
    {
        const byte LoginAndCleanSession = 0xC2;
        _socket.Connect(broker);
        Add(Connect, [.. Text("MQTT"), 4, LoginAndCleanSession, 0, 0, .. Text(meter), .. Text(meter), .. Text(password)], [], []);
        Add(Subscribe, [0, 1], Text(Topics.Of(meter, channel)), [1]);
        Flush();
        while (!_subscribed)
        {
            Receive();
        }
    }

    public void AddReading(ReadOnlySpan<byte> payload)
    {
        AddMessage(_readingTopic, payload);
        Sent++;
    }

    public void AddMessage(string topic, ReadOnlySpan<byte> payload)
    {
        AddMessage(Text(topic), payload);
        Sent++;
    }

    public void AddStatus(MeterStatus status) => AddMessage(Text(Topics.Of(meter, Topics.Status)), status.Encode());

    /// <summary>Sends what has been added.</summary>
    public void Flush()
    {
        if (_out.WrittenCount > 0)
        {
            _socket.Send(_out.WrittenSpan);
            _out.ResetWrittenCount();
        }
    }

    /// <summary>Waits for something to come back.</summary>
    public void Receive() => TakePackets(_socket.Receive(_in.AsSpan(_unread)));

    public async ValueTask ReceiveAsync() => TakePackets(await _socket.ReceiveAsync(_in.AsMemory(_unread)));

    public void Dispose() => _socket.Dispose();

    private static byte[] Text(string text) => [(byte)(text.Length >> 8), (byte)text.Length, .. Encoding.ASCII.GetBytes(text)];

    private void AddMessage(byte[] topic, ReadOnlySpan<byte> payload)
    {
        _packetId = (_packetId % ushort.MaxValue) + 1;
        Add(Publish | Qos1, topic, [(byte)(_packetId >> 8), (byte)_packetId], payload);
    }

    // No packet here needs more than two bytes for its length.
    private void Add(int type, ReadOnlySpan<byte> first, ReadOnlySpan<byte> second, ReadOnlySpan<byte> third)
    {
        int length = first.Length + second.Length + third.Length;
        _out.Write<byte>(length < 0x80 ? [(byte)type, (byte)length] : [(byte)type, (byte)(length | 0x80), (byte)(length >> 7)]);
        _out.Write(first);
        _out.Write(second);
        _out.Write(third);
    }

    private void TakePackets(int received)
    {
        Span<byte> rest = received > 0
            ? _in.AsSpan(0, _unread + received)
            : throw new IOException($"The broker has closed the connection of {meter}.");
        while (rest.Length > 2)
        {
            (int start, int length) = rest[1] < 0x80 ? (2, rest[1]) : (3, (rest[1] & 0x7F) | (rest[2] << 7));
            if (rest.Length < start + length)
            {
                break;
            }

            Take(rest[0], rest.Slice(start, length));
            rest = rest[(start + length)..];
        }

        rest.CopyTo(_in);
        _unread = rest.Length;
    }

    private void Take(int type, ReadOnlySpan<byte> body)
    {
        if ((type == ConnAck && body[1] != 0) || body.IndexOf("rejected"u8) >= 0)
        {
            throw new IOException($"{meter} was refused: {Encoding.UTF8.GetString(body)}");
        }

        Taken += type == PubAck ? 1 : 0;
        _subscribed |= type == SubAck;
        Received += (type & 0xF0) == Publish ? 1 : 0;
        if (type == (Publish | Qos1))
        {
            Add(PubAck, body.Slice(2 + BinaryPrimitives.ReadUInt16BigEndian(body), 2), [], []);
        }
    }
}
