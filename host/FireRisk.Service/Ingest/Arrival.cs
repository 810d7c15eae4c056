using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Service.Ingest;

/// <summary>Whoever brought a message in, and takes the answer back.</summary>
internal interface ICourier
{
    /// <summary>Called once the message is on disk, on the writer's thread, so it must not block.</summary>
    void Stored(IReadOnlyList<Arrival> arrivals);
}

/// <summary>
/// A message from a meter on its way to the disk. It is parsed on the connection's thread, to spare the writer's.
/// </summary>
internal sealed class Arrival
{
    private const int LongestKind = 64;

    private static readonly string[] KnownKinds = [.. Enum.GetValues<ReadingKind>().Select(ReadingJson.NameOf)];

    public Arrival(string meter, string channel, byte[] payload, DateTimeOffset time, ICourier? courier)
    {
        (Meter, Channel, Payload, Time, Courier) = (meter, channel, payload, time, courier);
        string? reason;
        if (channel == Topics.Reading)
        {
            _ = ReadingJson.TryParse(payload, 0, payload.Length, out Reading reading, out reason);
            Reading = reading;
            if (reason is not null && reading.IsIdentified && KindIfUnknown(payload) is { } kind)
            {
                (UnknownKind, reason) = (kind, null);
            }
        }
        else if (channel == Topics.Status)
        {
            _ = MeterStatus.TryParse(payload, 0, payload.Length, out MeterStatus status, out reason);
            Status = status;
            AwaitsSelfTest = reason is null && status.SelfTest == SelfTestState.NotRun && new JsonFields(payload).Has("selfTest");
        }
        else if (channel == Topics.Reply)
        {
            var json = new JsonFields(payload);
            Reply = MeterReply.Read(json);
            reason = Reply is null ? json.Error ?? "a reply has ok, and refused if that is false" : null;
        }
        else
        {
            reason = $"a meter may publish only its own reading, sample, status and reply, under {Topics.Of(meter, "")}";
        }

        Refusal = reason;
    }

    public string Meter { get; }

    public string Channel { get; }

    public byte[] Payload { get; }

    public DateTimeOffset Time { get; }

    public ICourier? Courier { get; }

    public Reading? Reading { get; }

    public MeterStatus? Status { get; }

    public MeterReply? Reply { get; }

    /// <summary>A status that a broker had kept. It says nothing about whether the meter is there now.</summary>
    public bool IsRetained { get; init; }

    /// <summary>It was pulled from the meter and brought by a person, so it is taken even from a revoked one.</summary>
    public bool IsCarried { get; init; }

    /// <summary>A status that says that the self-test has not run, as opposed to one from a meter that has none.</summary>
    public bool AwaitsSelfTest { get; }

    /// <summary>The kind of a reading from firmware that is newer than this host. It is kept as it arrived.</summary>
    public string? UnknownKind { get; }

    /// <summary>Why the message is set aside; null if it is not.</summary>
    public string? Refusal { get; set; }

    /// <summary>The meter is to keep the reading, because it could be accepted later.</summary>
    public bool WithholdAck { get; set; }

    /// <summary>Null for a status, and for a message too broken to say which reading it is.</summary>
    public Ack? Ack =>
        Reading is { IsIdentified: true } reading && !WithholdAck ? new Ack(reading.Boot, reading.Seq, Refusal) : null;

    private static string? KindIfUnknown(byte[] payload)
    {
        var json = new JsonFields(payload);
        string? kind = json.Text("kind", LongestKind);
        bool isName = json.Error is null && kind is { Length: > 0 } && !kind.Any(char.IsControl);
        return isName && !KnownKinds.Contains(kind) ? kind : null;
    }
}
