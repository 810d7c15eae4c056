using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace FireRisk.Files.Devices.Formats;

/// <summary>A utility meter's telegram, from its / to the checksum after its !.</summary>
internal static partial class P1Telegram
{
    private const ushort Polynomial = 0xA001;
    private const int CodesToAPhase = 20;

    public static void Read(ReadOnlySpan<byte> payload, List<Statement> into)
    {
        string text = Encoding.Latin1.GetString(payload).TrimStart();
        Check(text);
        var phases = new Report[4];
        foreach (Match line in ValueLine().Matches(text))
        {
            int code = int.Parse(line.Groups["code"].ValueSpan, CultureInfo.InvariantCulture);
            double value = double.Parse(line.Groups["value"].ValueSpan, CultureInfo.InvariantCulture);
            if (MeasureOf(code) is { } measure)
            {
                bool isKilo = line.Groups["unit"].ValueSpan is ['k', ..];
                phases[code / CodesToAPhase][measure] = isKilo ? Math.Round(value * 1000, 3) : value;
            }
        }

        int[] withVoltage = [.. Enumerable.Range(1, 3).Where(phase => phases[phase].Has(Measure.Volts))];
        if (withVoltage.Length == 0)
        {
            throw new BadMessageException("the telegram has no voltage. Meters before DSMR 5 often give none.");
        }

        // On a single phase the total is that phase's.
        if (withVoltage is [int only] && !phases[only].Has(Measure.Watts))
        {
            phases[only].Update(phases[0]);
        }

        (Clock clock, long timeMs) = Time(text);
        foreach (int phase in withVoltage)
        {
            into.Add(new Statement(0, clock, phases[phase] with { TimeMs = timeMs, Phase = withVoltage.Length > 1 ? phase : 0 }));
        }
    }

    private static Measure? MeasureOf(int code) => code switch
    {
        32 or 52 or 72 => Measure.Volts,
        31 or 51 or 71 => Measure.Amps,
        1 or 21 or 41 or 61 => Measure.Watts,
        2 or 22 or 42 or 62 => Measure.ExportWatts,
        _ => null,
    };

    // Meters before DSMR 4 send no checksum. It covers CR LF line ends, which a log may have lost.
    private static void Check(string text)
    {
        int end = text.LastIndexOf('!');
        if (text is not ['/', ..] || end < 0)
        {
            throw new BadMessageException("the telegram is cut short.");
        }

        ReadOnlySpan<char> stated = text.AsSpan(end + 1).Trim().TrimEnd('\0');
        string covered = text[..(end + 1)];
        if (!stated.IsEmpty && !(ushort.TryParse(stated, NumberStyles.HexNumber, null, out ushort crc)
            && (crc == Crc(covered.ReplaceLineEndings("\r\n")) || crc == Crc(covered))))
        {
            throw new BadMessageException("the telegram fails its checksum. Check the cable.");
        }
    }

    private static ushort Crc(string text)
    {
        int crc = 0;
        foreach (char c in text)
        {
            crc ^= c;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * Polynomial);
            }
        }

        return (ushort)crc;
    }

    // S is summer time and W winter time, in Central Europe.
    private static (Clock, long) Time(string text)
    {
        Match line = TimeLine().Match(text);
        if (!DateTime.TryParseExact(
            line.Groups[1].ValueSpan, "yyMMddHHmmss", CultureInfo.InvariantCulture, default, out DateTime local))
        {
            return default;
        }

        (Clock clock, int hours) = line.Groups[2].Value switch
        {
            "S" => (Clock.Utc, 2),
            "W" => (Clock.Utc, 1),
            _ => (Clock.WithoutZone, 0),
        };
        return (clock, new DateTimeOffset(local, TimeSpan.FromHours(hours)).ToUnixTimeMilliseconds());
    }

    [GeneratedRegex(@"^1-[01]:(?<code>[0-9]{1,2})\.7\.0(?:\*255)?\((?<value>-?[0-9]{1,9}(?:\.[0-9]{1,9})?)\*(?<unit>\w+)\)",
        RegexOptions.Multiline)]
    private static partial Regex ValueLine();

    [GeneratedRegex(@"^0-0:1\.0\.0\(([0-9]{12})([SW]?)\)", RegexOptions.Multiline)]
    private static partial Regex TimeLine();
}
