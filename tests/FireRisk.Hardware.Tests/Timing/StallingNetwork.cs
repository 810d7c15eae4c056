using FireRisk.Meter.Storage;
using FireRisk.Meter.Uplink;
using FireRisk.Meter.Uplink.Dialling;
using FireRisk.Protocol;

namespace FireRisk.Hardware.Tests.Timing;

/// <summary>
/// nanoFramework's network under the firmware's own <see cref="Dialler"/>, with a host behind it that acknowledges readings.
/// DNS and TLS stall the processor, and TLS judges the broker's certificate by the chip's clock.
/// </summary>
internal sealed class StallingNetwork : IStallingNetwork, IDialledLink, IChipClock
{
    private const int DnsMs = 4_000;
    private const int HandshakeMs = 7_000;

    // M2Mqtt is interpreted too. It runs on threads of its own, which take the same processor.
    private const int InstructionsInAMessage = 3_000;

    private readonly SlowProcessor _processor;
    private readonly Queue<NetworkMessage> _arrived = [];
    private readonly Random _random = new(1);
    private Dialler? _dialler;
    private string _meter = "";
    private long _chipAtBootMs;
    private long _dialAtMs;
    private bool _gateWasOpen;

    public StallingNetwork(SlowProcessor processor)
    {
        _processor = processor;
        Clock = new WallClock(this);
        processor.OtherThread = Dial;
    }

    public StallGate Gate { get; } = new();

    public WallClock Clock { get; }

    public LinkState State { get; private set; }

    public string? Problem { get; private set; }

    /// <summary>The one time server that can be reached, if any.</summary>
    public string? TimeServer { get; set; } = "pool.ntp.org";

    public long CertificateFromMs { get; set; } = new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds();

    public bool ResolvesNames { get; set; } = true;

    /// <summary>Asked as each stall begins.</summary>
    public Func<bool> IsSwitchedOn { get; set; } = () => false;

    public int Stalls { get; private set; }

    public int StallsWhileSwitchedOn { get; private set; }

    public Dictionary<(long Boot, long Seq), Reading> Stored { get; } = [];

    public List<MeterStatus> Statuses { get; } = [];

    public List<long> SampledAtMs { get; } = [];

    long IChipClock.UptimeMs => _processor.NowMs;

    long IChipClock.UnixTimeMs => _chipAtBootMs + _processor.NowMs;

    public void Connect(MeterSettings settings, string willTopic, byte[] will, string[] subscriptions) =>
        (_dialler, _meter, State, Problem) = (new Dialler(this, settings, this), settings.MeterId, LinkState.Connecting, null);

    public void Disconnect()
    {
        (_dialler, State) = (null, LinkState.Down);
        _arrived.Clear();
        Gate.Leave();
    }

    public void Publish(string topic, byte[] payload, bool retain)
    {
        _processor.Call(instructions: InstructionsInAMessage);
        _processor.Free(() => State == LinkState.Up && Take(topic[(topic.LastIndexOf('/') + 1)..], payload));
    }

    public NetworkMessage? Receive()
    {
        _processor.Call(instructions: _arrived.Count > 0 ? InstructionsInAMessage : 30);
        return _arrived.TryDequeue(out NetworkMessage? message) ? message : null;
    }

    public void Command(string name) => _arrived.Enqueue(
        _processor.Free(() => new NetworkMessage(Topics.Of(_meter, Topics.Command), new MeterCommand(1, name).Encode())));

    void IChipClock.Set(long unixTimeMs) => _chipAtBootMs = (unixTimeMs / 1000 * 1000) - _processor.NowMs;

    string? IDialledLink.JoinWifi(MeterSettings settings) => null;

    void IDialledLink.AskForTime(string server)
    {
        if (server == TimeServer)
        {
            _chipAtBootMs = _processor.Clock.Now.ToUnixTimeMilliseconds() - _processor.NowMs;
        }
    }

    void IDialledLink.ReadAuthority(string pem) => Assert.StartsWith("-----BEGIN", pem);

    void IDialledLink.FindBroker(MeterSettings settings)
    {
        Stall(DnsMs);
        Assert.True(ResolvesNames);
    }

    string? IDialledLink.LogIn(MeterSettings settings)
    {
        if (settings.UseTls)
        {
            Stall(HandshakeMs);
            ArgumentOutOfRangeException.ThrowIfLessThan(_chipAtBootMs + _processor.NowMs, CertificateFromMs);
        }

        return null;
    }

    private bool Take(string channel, byte[] payload)
    {
        if (channel == Topics.Reading && ReadingJson.TryParse(payload, 0, payload.Length, out Reading reading, out _))
        {
            Stored[(reading.Boot, reading.Seq)] = reading;
            _arrived.Enqueue(new NetworkMessage(Topics.Of(_meter, Topics.Ack), new Ack(reading.Boot, reading.Seq).Encode()));
        }
        else if (channel == Topics.Status && MeterStatus.TryParse(payload, 0, payload.Length, out MeterStatus status, out _))
        {
            Statuses.Add(status);
        }
        else if (channel == Topics.Sample)
        {
            SampledAtMs.Add(_processor.NowMs);
        }

        return true;
    }

    private void Dial()
    {
        if (_dialler is null || _processor.NowMs < _dialAtMs)
        {
            return;
        }

        // Opening the socket takes up to seconds, in which the main thread runs on with the gate open.
        bool opensTheSocket = Gate.IsOpen && !_gateWasOpen;
        _gateWasOpen = Gate.IsOpen;
        _dialAtMs = _processor.NowMs + (opensTheSocket ? _random.Next(4_000) : 50);
        if (opensTheSocket)
        {
            return;
        }

        if (_dialler.Step(_processor.NowMs))
        {
            Problem = _dialler.Problem;
            State = Problem is null ? LinkState.Up : LinkState.Down;
            (_dialler, _gateWasOpen) = (null, false);
        }
    }

    private void Stall(int milliseconds)
    {
        Stalls++;
        StallsWhileSwitchedOn += IsSwitchedOn() ? 1 : 0;
        _processor.Stall(milliseconds);
    }
}
