using System.Globalization;

namespace FireRisk.Service.Words;

/// <summary>Quantities as text: each with its unit, and with no more digits than it deserves.</summary>
internal static class Figures
{
    public const string Unknown = "not known";

    /// <summary>Rounds to significant digits, without an exponent: 0.0123, 12.3, 12,300.</summary>
    public static string Number(double value, int digits = 3)
    {
        if (value == 0 || !double.IsFinite(value))
        {
            return value == 0 ? "0" : Unknown;
        }

        double rounded =
            double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        int decimals = Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(rounded))), 0, 12);
        return rounded.ToString($"N{decimals}", CultureInfo.InvariantCulture).Replace('-', '−');
    }

    /// <summary>A number that was set, not measured: "0.5", "20".</summary>
    public static string Plain(double value) =>
        Number(value, 6) is var text && text.Contains('.') ? text.TrimEnd('0').TrimEnd('.') : text;

    /// <summary>"5.9 ± 0.4 W": the value is rounded to the place that its uncertainty leaves it.</summary>
    public static string PlusMinus(double value, double uncertainty, string unit)
    {
        if (!(uncertainty > 0 && double.IsFinite(uncertainty + value)))
        {
            return Quantity(value, unit);
        }

        // One digit of uncertainty, or two where it begins with a 1.
        int decimals = Math.Clamp(-(int)Math.Floor(Math.Log10(uncertainty / 2)), 0, 6);
        string Rounded(double number) =>
            (Math.Round(number, decimals) + 0.0).ToString($"N{decimals}", CultureInfo.InvariantCulture).Replace('-', '−');
        return $"{Rounded(value)} ±\u00a0{Rounded(uncertainty)}\u00a0{unit}";
    }

    /// <summary>A number and its unit, which no line break parts.</summary>
    public static string Quantity(double? value, string unit, int digits = 3) =>
        value is { } known && double.IsFinite(known) ? $"{Number(known, digits)}\u00a0{unit}" : Unknown;

    public static string Milliohms(double? ohm, int digits = 3) => Quantity(ohm * 1000, "mΩ", digits);

    /// <summary>Heating is never known better than to a tenth of a watt.</summary>
    public static string Watts(double? watts) =>
        watts is >= 0 and < 0.1 ? "under 0.1\u00a0W" : Quantity(watts, "W", watts < 1 ? 1 : 2);

    /// <summary>A forecast's chance, which is never quite certain either way.</summary>
    public static string Chance(double? share) => share switch
    {
        < 0.01 => "under 1\u00a0%",
        > 0.99 => "over 99\u00a0%",
        _ => Quantity(share * 100, "%", share < 0.1 ? 1 : 2),
    };

    /// <summary>A small probability: "0.0052", "3.1 × 10⁻⁶".</summary>
    public static string Probability(double? value)
    {
        if (value is not { } known || !(known is > 0 and < 0.001))
        {
            return Number(value ?? double.NaN, 2);
        }

        string[] parts = known.ToString("0.0e0", CultureInfo.InvariantCulture).Split("e-");
        return $"{parts[0]}\u00a0×\u00a010⁻{string.Concat(parts[1].Select(digit => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']))}";
    }

    public static string Whole(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>"1 board", "1,200 boards".</summary>
    public static string Count(long count, string one, string? many = null) =>
        $"{Whole(count)} {(count == 1 ? one : many ?? one + "s")}";

    /// <summary>A length of time in the one unit that suits it.</summary>
    public static string Span(TimeSpan span) => span.TotalDays switch
    {
        < 1.0 / 1440 => "under a minute",
        < 1.0 / 24 => Count((long)span.TotalMinutes, "minute"),
        < 2 => Count((long)span.TotalHours, "hour"),
        < 61 => Count((long)span.TotalDays, "day"),
        < 730 => Count((long)Math.Round(span.TotalDays / 30.44), "month"),
        _ => Count((long)Math.Round(span.TotalDays / 365.25), "year"),
    };
}
