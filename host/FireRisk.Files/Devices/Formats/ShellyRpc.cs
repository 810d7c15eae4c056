using System.Buffers.Text;
using System.Text;
using System.Text.Json;

namespace FireRisk.Files.Devices.Formats;

/// <summary>Shelly Gen2 and later. A notification leaves out what has not changed.</summary>
internal static class ShellyRpc
{
    private const int PhaseSlots = 4;

    /// <summary>A message on events/rpc.</summary>
    public static void ReadNotification(ReadOnlySpan<byte> payload, List<Statement> into)
    {
        Utf8JsonReader json = JsonValues.OpenObject(payload);
        (int first, (Clock, long) time) = (into.Count, default);
        while (JsonValues.NextMember(ref json, out ReadOnlySpan<byte> name))
        {
            if (!name.SequenceEqual("params"u8) || json.TokenType != JsonTokenType.StartObject)
            {
                json.Skip();
                continue;
            }

            while (JsonValues.NextMember(ref json, out ReadOnlySpan<byte> component))
            {
                if (component.SequenceEqual("ts"u8))
                {
                    time = JsonValues.Time(ref json);
                }
                else
                {
                    ReadComponent(ref json, component, into);
                }
            }
        }

        JsonValues.Stamp(into, first, time);
    }

    /// <summary>A message on status/COMPONENT.</summary>
    public static void ReadStatus(string component, ReadOnlySpan<byte> payload, List<Statement> into)
    {
        byte[] name = Encoding.UTF8.GetBytes(component);
        if (ChannelOf(name) is not null)
        {
            Utf8JsonReader json = JsonValues.OpenObject(payload);
            ReadComponent(ref json, name, into);
        }
    }

    // Null for a component that is no meter.
    private static int? ChannelOf(ReadOnlySpan<byte> component)
    {
        int colon = component.IndexOf((byte)':');
        ReadOnlySpan<byte> kind = component[..Math.Max(colon, 0)];
        bool isMeter = kind.SequenceEqual("em"u8) || kind.SequenceEqual("em1"u8) || kind.SequenceEqual("switch"u8)
            || kind.SequenceEqual("pm1"u8) || kind.SequenceEqual("cover"u8) || kind.SequenceEqual("light"u8);
        return isMeter && Utf8Parser.TryParse(component[(colon + 1)..], out int index, out _)
            && index is >= 0 and < Statement.MostChannels
            ? index
            : null;
    }

    private static void ReadComponent(ref Utf8JsonReader json, ReadOnlySpan<byte> component, List<Statement> into)
    {
        if (ChannelOf(component) is not { } channel || json.TokenType != JsonTokenType.StartObject)
        {
            json.Skip();
            return;
        }

        Span<Report> phases = stackalloc Report[PhaseSlots];
        phases.Clear();
        while (JsonValues.NextMember(ref json, out ReadOnlySpan<byte> name))
        {
            int phase = name is [>= (byte)'a' and <= (byte)'c', (byte)'_', ..] ? name[0] - 'a' + 1 : 0;
            if (MeasureOf(phase > 0 ? name[2..] : name) is var (measure, spelled))
            {
                phases[phase][measure] = JsonValues.Number(ref json, spelled);
            }
            else
            {
                json.Skip();
            }
        }

        for (int phase = 0; phase < PhaseSlots; phase++)
        {
            if (phases[phase].Given != 0)
            {
                into.Add(new Statement(channel, Clock.None, phases[phase] with { Phase = phase }));
            }
        }
    }

    // Its pf can be negative while it imports, and its temperature is the chip's.
    private static (Measure, string)? MeasureOf(ReadOnlySpan<byte> name)
    {
        if (name.SequenceEqual("voltage"u8))
        {
            return (Measure.Volts, "voltage");
        }

        if (name.SequenceEqual("current"u8))
        {
            return (Measure.Amps, "current");
        }

        return name.SequenceEqual("act_power"u8) || name.SequenceEqual("apower"u8) ? (Measure.Watts, "power") : null;
    }
}
