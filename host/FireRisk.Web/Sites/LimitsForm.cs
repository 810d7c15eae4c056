using System.Globalization;
using System.Text.Json.Nodes;
using FireRisk.Files.Sites.Outlines;
using FireRisk.Risk.Sites;

namespace FireRisk.Web.Sites;

/// <summary>A setting that has a field of its own.</summary>
internal sealed record Limit(string Key, string Field, string Name, string Unit, string Hint, Func<SiteSettings, double> Of)
{
    public static readonly Limit Heating = new(
        "heating_limit_watts", "watts", "Heating limit", "W", "Of one joint at rated current.", all => all.HeatingLimitWatts);

    public static readonly Limit Insulation = new(
        "insulation_limit_megaohm", "megaohm", "Insulation limit", "MΩ", "IEC 60364-6 asks 1.", all =>
            all.InsulationLimitMegaohm);

    public static readonly Limit TestDays = new(
        "insulation_test_days", "days", "Time between insulation tests", "days", "Then a test is overdue.",
        all => all.InsulationTestIntervalDays);

    public static readonly Limit[] All = [Heating, Insulation, TestDays];

    public static Limit? WithKey(string key) => Array.Find(All, limit => limit.Key == key);
}

/// <summary>The settings that the site or a building states for itself, and those that it would have without them.</summary>
/// <param name="Source">Whose those are, such as "the site's".</param>
internal sealed record LimitsView(
    Draft Draft, string Address, JsonObject Own, JsonObject InheritedKeys, SiteSettings Inherited, string Source)
{
    public static JsonObject StatedIn(string description) => JsonNode.Parse(description)!["settings"] as JsonObject ?? [];
}

internal sealed class LimitsForm
{
    public string? Watts { get; set; }

    public string? Megaohm { get; set; }

    public string? Days { get; set; }

    /// <param name="value">Null takes the setting out, so that it is inherited again.</param>
    public static void Set(PlaceOutline place, string key, double? value)
    {
        var settings = place.Keys["settings"]?.DeepClone() as JsonObject ?? [];
        if (value is { } limit)
        {
            settings[key] = limit.ToString(CultureInfo.InvariantCulture);
        }
        else
        {
            settings.Remove(key);
        }

        place.Set("settings", settings.Count == 0 ? null : settings);
    }

    /// <summary>One that is left empty is inherited.</summary>
    public void ApplyTo(PlaceOutline place)
    {
        foreach ((Limit limit, string? typed) in new[] { (Limit.Heating, Watts), (Limit.Insulation, Megaohm),
            (Limit.TestDays, Days) })
        {
            Set(place, limit.Key, Typed.OptionalNumber(typed, limit.Name.ToLowerInvariant()));
        }
    }
}
