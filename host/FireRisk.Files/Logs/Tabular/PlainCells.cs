namespace FireRisk.Files.Logs.Tabular;

/// <summary>Reads the numbers and times that programs write. Anything else is left to the general readers of cells.</summary>
internal static class PlainCells
{
    private const int MostDigits = 18;

    private static readonly double[] PowersOfTen = [.. Enumerable.Range(0, MostDigits + 1).Select(power => Math.Pow(10, power))];

    /// <param name="mark">The decimal mark.</param>
    /// <param name="isMarkProven">Whether 1.250 can only be a fraction here.</param>
    public static bool TryNumber(ReadOnlySpan<byte> text, char mark, bool isMarkProven, out double number)
    {
        number = 0;
        bool isNegative = text is [(byte)'-', ..];
        text = isNegative ? text[1..] : text;
        (long digits, int point) = (0, -1);
        if (text.Length is 0 or > MostDigits + 1)
        {
            return false;
        }

        for (int i = 0; i < text.Length; i++)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit <= 9)
            {
                digits = (digits * 10) + digit;
            }
            else if (text[i] == mark && point < 0 && i > 0)
            {
                point = i;
            }
            else
            {
                return false;
            }
        }

        int decimals = point < 0 ? 0 : text.Length - point - 1;
        number = (isNegative ? -digits : digits) / PowersOfTen[decimals];
        return digits >= 0 && (isMarkProven || decimals != 3 || point > 3 || text[0] == '0');
    }

    /// <summary>2025-06-02T10:00:00, with a space or a T, any fraction, and Z or an offset.</summary>
    public static bool TryTime(ReadOnlySpan<byte> text, bool isUtcUnlessStated, out long unixMs)
    {
        unixMs = 0;
        if (text is not [_, _, _, _, (byte)'-', _, _, (byte)'-', _, _, (byte)'T' or (byte)' ', _, _, (byte)':', _, _, (byte)':',
            _, _, ..])
        {
            return false;
        }

        (int century, int years, int month, int day) = (Pair(text, 0), Pair(text, 2), Pair(text, 5), Pair(text, 8));
        (int hour, int minute, int second) = (Pair(text, 11), Pair(text, 14), Pair(text, 17));
        int year = (century * 100) + years;
        if (century is not (19 or 20) || years > 99 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month)
            || hour > 23 || minute > 59 || second > 59)
        {
            return false;
        }

        ReadOnlySpan<byte> rest = text[19..];
        int milliseconds = TakeFraction(ref rest);
        if (OffsetMinutes(rest, isUtcUnlessStated) is not { } offset)
        {
            return false;
        }

        long days = new DateOnly(year, month, day).DayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;
        unixMs = (((((((days * 24) + hour) * 60) + minute - offset) * 60) + second) * 1000) + milliseconds;
        return true;
    }

    private static int TakeFraction(ref ReadOnlySpan<byte> text)
    {
        if (text is not [(byte)'.', >= (byte)'0' and <= (byte)'9', ..])
        {
            return 0;
        }

        (int milliseconds, int length) = (0, 1);
        for (int worth = 100; length < text.Length && char.IsAsciiDigit((char)text[length]); length++, worth /= 10)
        {
            milliseconds += (text[length] - '0') * worth;
        }

        text = text[length..];
        return milliseconds;
    }

    private static int? OffsetMinutes(ReadOnlySpan<byte> zone, bool isUtcUnlessStated) => zone switch
    {
        [] when isUtcUnlessStated => 0,
        [(byte)'Z'] => 0,
        [(byte)'+' or (byte)'-', _, _, (byte)':', _, _] when Pair(zone, 1) <= 14 && Pair(zone, 4) <= 59 =>
            ((Pair(zone, 1) * 60) + Pair(zone, 4)) * (zone[0] == '-' ? -1 : 1),
        _ => null,
    };

    // Over 99 unless both are digits.
    private static int Pair(ReadOnlySpan<byte> text, int at)
    {
        (uint tens, uint ones) = ((uint)(text[at] - '0'), (uint)(text[at + 1] - '0'));
        return tens <= 9 && ones <= 9 ? (int)((tens * 10) + ones) : 100;
    }
}
