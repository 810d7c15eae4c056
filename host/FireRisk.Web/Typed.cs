using System.Globalization;
using FireRisk.Service.Hosting;

namespace FireRisk.Web;

/// <summary>Reads what was typed into a form, and refuses by the field's name. Model binding would read "1,5" as 15.</summary>
internal static class Typed
{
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
