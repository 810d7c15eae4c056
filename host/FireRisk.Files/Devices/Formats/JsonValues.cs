using System.Buffers.Text;
using System.Globalization;
using System.Text;
using System.Text.Json;
using FireRisk.Files.Tables;

namespace FireRisk.Files.Devices.Formats;

/// <summary>Numbers and times as devices write them.</summary>
internal static class JsonValues
{
    public static readonly JsonReaderOptions Options = new() { MaxDepth = 16, AllowTrailingCommas = true };

    /// <summary>The present token, which may be a number in a string. Null for "no value".</summary>
    public static double? Number(ref Utf8JsonReader json, string name) => json.TokenType switch
    {
        JsonTokenType.Number when json.TryGetDouble(out double number) && double.IsFinite(number) => number,
        JsonTokenType.Null => null,
        JsonTokenType.String => Bare(json.ValueSpan, name),
        _ => throw new BadMessageException($"{name} is not a number."),
    };

    /// <summary>A payload that is one number. Null for the words by which a sensor says that it has none.</summary>
    public static double? Bare(ReadOnlySpan<byte> text, string name)
    {
        text = text[Ascii.Trim(text)];
        if (Utf8Parser.TryParse(text, out double number, out int length) && length == text.Length && double.IsFinite(number))
        {
            return number;
        }

        string word = Encoding.UTF8.GetString(text[..Math.Min(text.Length, 100)]);
        return word.ToLowerInvariant() is "" or "nan" or "-nan" or "none" or "null" or "unavailable" or "unknown"
            ? null
            : throw new BadMessageException($"{name} {Quoted.Text(word)} is not a number.");
    }

    /// <summary>ISO 8601, or Unix time in any usual unit. What is no time counts as none.</summary>
    public static (Clock Clock, long TimeMs) Time(ref Utf8JsonReader json)
    {
        if (json.TokenType == JsonTokenType.Number)
        {
            return json.TryGetDouble(out double number) ? FromUnix(number) : default;
        }

        if (json.TokenType == JsonTokenType.String)
        {
            return Time(json.GetString()!);
        }

        json.Skip();
        return default;
    }

    public static (Clock Clock, long TimeMs) Time(string text)
    {
        if (double.TryParse(text, CultureInfo.InvariantCulture, out double number))
        {
            return FromUnix(number);
        }

        const DateTimeStyles Styles = DateTimeStyles.AdjustToUniversal;
        if (text is not [_, _, _, _, '-', ..]
            || !DateTime.TryParse(text, CultureInfo.InvariantCulture, Styles, out DateTime time))
        {
            return default;
        }

        long timeMs = (time.Ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerMillisecond;
        return (time.Kind == DateTimeKind.Utc ? Clock.Utc : Clock.WithoutZone, timeMs);
    }

    /// <summary>Moves to the value of the object's next member. False at its end.</summary>
    public static bool NextMember(scoped ref Utf8JsonReader json, out ReadOnlySpan<byte> name)
    {
        bool hasOne = json.Read() && json.TokenType == JsonTokenType.PropertyName;
        name = json.ValueSpan;
        return hasOne && json.Read();
    }

    public static Utf8JsonReader OpenObject(ReadOnlySpan<byte> payload)
    {
        var json = new Utf8JsonReader(payload, Options);
        return json.Read() && json.TokenType == JsonTokenType.StartObject
            ? json
            : throw new BadMessageException("it is not a JSON object.");
    }

    /// <summary>Gives the statements from <paramref name="first"/> on the time of their message.</summary>
    public static void Stamp(List<Statement> statements, int first, (Clock Clock, long TimeMs) time)
    {
        foreach (ref Statement statement in System.Runtime.InteropServices.CollectionsMarshal.AsSpan(statements)[first..])
        {
            statement = statement with { Clock = time.Clock, Report = statement.Report with { TimeMs = time.TimeMs } };
        }
    }

    private static (Clock, long) FromUnix(double number)
    {
        foreach (double toMs in (ReadOnlySpan<double>)[1000, 1, 1e-3, 1e-6])
        {
            if (number * toMs is >= 1e11 and < 5e12)
            {
                return (Clock.Utc, (long)Math.Round(number * toMs));
            }
        }

        return number is >= 0 and < 1e8 ? (Clock.Running, (long)Math.Round(number * 1000)) : default;
    }
}
