using System.Text;
using System.Text.Json;

namespace FireRisk.Files.Devices.Formats;

/// <summary>Our own topic: one sample, or an array of them.</summary>
internal static class PlainSamples
{
    private static readonly (byte[] Key, string Name, Measure Measure, double Divisor)[] Members =
    [
        Member("volts", Measure.Volts), Member("amps", Measure.Amps), Member("watts", Measure.Watts),
        Member("celsius", Measure.Celsius), Member("ambientCelsius", Measure.AmbientCelsius),
        Member("residualMilliAmps", Measure.ResidualMilliAmps),
        Member("milliVolts", Measure.Volts, 1000), Member("milliAmps", Measure.Amps, 1000),
        Member("milliWatts", Measure.Watts, 1000),
        Member("milliCelsius", Measure.Celsius, 1000), Member("ambientMilliCelsius", Measure.AmbientCelsius, 1000),
        Member("residualMicroAmps", Measure.ResidualMilliAmps, 1000),
    ];

    public static void Read(ReadOnlySpan<byte> payload, List<Statement> into)
    {
        var json = new Utf8JsonReader(payload, JsonValues.Options);
        json.Read();
        if (json.TokenType != JsonTokenType.StartArray)
        {
            into.Add(One(ref json));
        }
        else
        {
            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            {
                into.Add(One(ref json));
            }
        }

        json.Read(); // Throws if anything follows.
    }

    private static (byte[], string, Measure, double) Member(string name, Measure measure, double divisor = 1) =>
        (Encoding.ASCII.GetBytes(name), name, measure, divisor);

    private static Statement One(ref Utf8JsonReader json)
    {
        if (json.TokenType != JsonTokenType.StartObject)
        {
            throw new BadMessageException("a sample must be a JSON object.");
        }

        (var report, Clock clock, int channel) = (default(Report), Clock.None, 0);
        while (JsonValues.NextMember(ref json, out ReadOnlySpan<byte> name))
        {
            if (name.SequenceEqual("timeMs"u8) || name.SequenceEqual("time"u8))
            {
                (clock, report.TimeMs) = JsonValues.Time(ref json);
            }
            else if (name.SequenceEqual("phase"u8))
            {
                report.Phase = Phase(ref json);
            }
            else if (name.SequenceEqual("channel"u8))
            {
                double number = JsonValues.Number(ref json, "channel") ?? 0;
                channel = number is >= 0 and < Statement.MostChannels
                    ? (int)number
                    : throw new BadMessageException($"channel must be from 0 to {Statement.MostChannels - 1}.");
            }
            else
            {
                ReadMeasure(ref json, name, ref report);
            }
        }

        return report.Has(Measure.Volts)
            ? new Statement(channel, clock, report)
            : throw new BadMessageException("a sample has no volts.");
    }

    private static void ReadMeasure(ref Utf8JsonReader json, ReadOnlySpan<byte> name, ref Report report)
    {
        foreach ((byte[] key, string spelled, Measure measure, double divisor) in Members)
        {
            if (name.SequenceEqual(key))
            {
                report[measure] = JsonValues.Number(ref json, spelled) / divisor ?? report[measure];
                return;
            }
        }

        json.Skip();
    }

    private static int Phase(ref Utf8JsonReader json)
    {
        ReadOnlySpan<byte> text = json.TokenType == JsonTokenType.Null ? "0"u8 : json.ValueSpan.TrimStart("Ll"u8);
        return text is [>= (byte)'0' and <= (byte)'3' and byte digit]
            ? digit - '0'
            : throw new BadMessageException("phase must be 1, 2 or 3, or be left out.");
    }
}
