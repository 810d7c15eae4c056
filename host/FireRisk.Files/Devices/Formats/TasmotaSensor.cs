using System.Text.Json;

namespace FireRisk.Files.Devices.Formats;

/// <summary>Tasmota's SENSOR message, and the same inside the answer to Status 8.</summary>
internal static class TasmotaSensor
{
    public static void Read(ReadOnlySpan<byte> payload, List<Statement> into)
    {
        Utf8JsonReader json = JsonValues.OpenObject(payload);
        ReadSensors(ref json, into);
    }

    private static void ReadSensors(ref Utf8JsonReader json, List<Statement> into)
    {
        (int first, (Clock, long)? time) = (into.Count, null);
        while (JsonValues.NextMember(ref json, out ReadOnlySpan<byte> name))
        {
            bool isObject = json.TokenType == JsonTokenType.StartObject;
            if (name.SequenceEqual("Time"u8))
            {
                time = JsonValues.Time(ref json);
            }
            else if (isObject && name.SequenceEqual("StatusSNS"u8))
            {
                ReadSensors(ref json, into);
            }
            else if (isObject && name.SequenceEqual("ENERGY"u8))
            {
                ReadEnergy(ref json, into);
            }
            else
            {
                json.Skip();
            }
        }

        if (time is { } stated)
        {
            JsonValues.Stamp(into, first, stated);
        }
    }

    private static void ReadEnergy(ref Utf8JsonReader json, List<Statement> into)
    {
        (List<double?> volts, List<double?> amps, List<double?> watts, List<double?> factors) = ([], [], [], []);
        while (JsonValues.NextMember(ref json, out ReadOnlySpan<byte> name))
        {
            _ = TryRead(ref json, name, "Voltage", volts) || TryRead(ref json, name, "Current", amps)
                || TryRead(ref json, name, "Power", watts) || TryRead(ref json, name, "Factor", factors) || json.TrySkip();
        }

        // Three voltages are three phases. One voltage beside several loads is several channels.
        bool isThreePhase = volts.Count == 3;
        int count = Math.Max(volts.Count, Math.Max(amps.Count, watts.Count));
        bool isTotal = watts.Count == 1 && count > 1;
        for (int i = 0; i < count; i++)
        {
            double? power = isTotal ? null : watts.ElementAtOrDefault(i);
            double? factor = factors.ElementAtOrDefault(i);
            into.Add(new Statement(isThreePhase ? 0 : i, Clock.None, new Report(0, isThreePhase ? Math.Min(i + 1, 3) : 0)
            {
                [Measure.Volts] = volts.ElementAtOrDefault(volts.Count == 1 ? 0 : i),
                [Measure.Amps] = amps.ElementAtOrDefault(i),

                // Some chips sign only the factor.
                [Measure.Watts] = factor < 0 && power > 0 ? -power : power,
                [Measure.PowerFactor] = power is null ? factor : null,
            }));
        }
    }

    private static bool TryRead(ref Utf8JsonReader json, ReadOnlySpan<byte> name, string wanted, List<double?> values)
    {
        if (!System.Text.Ascii.Equals(name, wanted))
        {
            return false;
        }

        if (json.TokenType != JsonTokenType.StartArray)
        {
            values.Add(JsonValues.Number(ref json, wanted));
            return true;
        }

        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            values.Add(values.Count < Statement.MostChannels
                ? JsonValues.Number(ref json, wanted)
                : throw new BadMessageException($"{wanted} has more than {Statement.MostChannels} values."));
        }

        return true;
    }
}
