using System.Text;
using System.Text.Json;
using FireRisk.Files.Devices.Formats;

namespace FireRisk.Files.Devices;

/// <summary>Reads one device's messages into statements, in whichever format each is.</summary>
internal sealed class MessageReader(JsonMapping? mapping)
{
    public const int MostBytes = 256 * 1024;

    private NamedValues? _named;

    /// <summary>The make of the latest message that held a value.</summary>
    public Make Make { get; private set; }

    private NamedValues Named => _named ??= new NamedValues(mapping);

    /// <summary>Whether it says that the device is online; null if it says neither.</summary>
    public static bool? IsOnline(ReadOnlySpan<byte> lastWill) =>
        Encoding.UTF8.GetString(lastWill[..Math.Min(lastWill.Length, 40)]).Trim().ToLowerInvariant() switch
        {
            "true" or "online" or """{"state":"online"}""" => true,
            "false" or "offline" or """{"state":"offline"}""" => false,
            _ => null,
        };

    public void Describe(Discovery sensor)
    {
        if (DeviceTopic.Parse(sensor.StateTopic) is { Make: Make.EspHome, Use: TopicUse.Values } topic)
        {
            Named.Describe(topic.Series, sensor.DeviceClass, sensor.Unit);
        }
    }

    /// <summary>Adds what the message states, or nothing if any of it is bad.</summary>
    /// <returns>Whether it was one number, so that the rest of its sample may follow.</returns>
    /// <exception cref="BadMessageException">The message cannot be understood.</exception>
    public bool Read(string topic, in DeviceTopic shape, ReadOnlySpan<byte> payload, List<Statement> into)
    {
        int first = into.Count;
        try
        {
            if (payload.Length > MostBytes)
            {
                throw new BadMessageException($"it is larger than the limit of {MostBytes / 1024} kB.");
            }

            (Make make, bool isBare) = Dispatch(topic, shape, payload[Ascii.Trim(payload)], into);
            Make = into.Count > first ? make : Make;
            return isBare;
        }
        catch (Exception failure) when (failure is JsonException or BadMessageException or InvalidOperationException)
        {
            into.RemoveRange(first, into.Count - first);
            throw failure as BadMessageException ?? new BadMessageException("it is not valid JSON.");
        }
    }

    private (Make Make, bool IsBare) Dispatch(
        string topic, in DeviceTopic shape, ReadOnlySpan<byte> payload, List<Statement> into)
    {
        bool isJson = payload is [(byte)'{' or (byte)'[', ..];
        if (mapping is not null && shape.Make != Make.Plain)
        {
            return ReadMapped(mapping, topic, isJson, payload, into);
        }

        switch (shape.Make)
        {
            case var _ when shape.Use is not (TopicUse.Values or TopicUse.Unknown):
                return default;
            case Make.Plain:
                PlainSamples.Read(payload, into);
                break;
            case Make.Shelly when shape.Series.Length == 0:
                ShellyRpc.ReadNotification(payload, into);
                break;
            case Make.Shelly:
                ShellyRpc.ReadStatus(shape.Series, payload, into);
                break;
            case Make.ShellyGen1:
                ShellyGen1.Read(shape.Series, payload, into);
                return (shape.Make, true);
            case Make.Tasmota when payload.IndexOf("\"ENERGY\""u8) >= 0 || !isJson:
                TasmotaSensor.Read(payload, into);
                break;
            case Make.EspHome or Make.Dsmr when shape.Series.Length > 0:
                Named.ReadBare(shape.Series, payload, into);
                return (shape.Make, true);
            case Make.Dsmr or Make.Unknown when payload is [(byte)'/', ..]:
                P1Telegram.Read(payload, into);
                return (Make.Dsmr, false);
            case Make.Unknown when !isJson:
                return default;
            default:
                Named.ReadJson(payload, into);
                bool isOfItsMake = shape.Make is Make.Tasmota or Make.Zigbee2Mqtt;
                return (isOfItsMake ? shape.Make : JsonMake(payload), false);
        }

        return (shape.Make, false);
    }

    private static Make JsonMake(ReadOnlySpan<byte> payload) =>
        payload.IndexOf("phase_voltage_l1"u8) >= 0 ? Make.Dsmr : Make.OtherJson;

    private (Make, bool) ReadMapped(
        JsonMapping mapped, string topic, bool isJson, ReadOnlySpan<byte> payload, List<Statement> into)
    {
        if (isJson)
        {
            Named.ReadJson(payload, into);
        }
        else if (mapped.PathOf(topic) is { } path)
        {
            Named.ReadBare(path, payload, into);
        }

        return (Make.OtherJson, !isJson);
    }
}
