using System.Globalization;
using FireRisk.Service.Hosting;
using FireRisk.Service.Words;

namespace FireRisk.Web;

/// <summary>Reads what was typed into a form, and refuses by the field's name. Model binding would read "1,5" as 15.</summary>
internal static class Typed
{
    /// <summary>That of a datetime-local field.</summary>
    public const string TimePattern = "yyyy-MM-ddTHH:mm";

    /// <summary>An empty field means now.</summary>
    public static DateTimeOffset Time(string? typed, string field, LocalTime time)
    {
        if (string.IsNullOrWhiteSpace(typed))
        {
            return time.Now;
        }

        return DateTime.TryParseExact(typed, TimePattern, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime local)
            && local.Year is > 1970 and < 9999
            ? time.At(local)
            : throw new RefusalException($"Give the {field} like 2026-03-31T14:30, or leave it empty for now.");
    }

    public static string Text(string? typed, string field) =>
        string.IsNullOrWhiteSpace(typed) ? throw new RefusalException($"Fill in the {field}.") : typed.Trim();

    public static double Number(string? typed, string field) =>
        double.TryParse(Text(typed, field), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
            ? number
            : throw new RefusalException($"The {field} must be a number such as 2.5, with a decimal point and no unit.");

    public static double? OptionalNumber(string? typed, string field) =>
        string.IsNullOrWhiteSpace(typed) ? null : Number(typed, field);
}
