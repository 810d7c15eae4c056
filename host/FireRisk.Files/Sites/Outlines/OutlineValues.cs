using System.Globalization;
using System.Text.Json.Nodes;
using FireRisk.Files.Yaml;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Sites.Outlines;

/// <summary>Gives an outline to the readers of the site format, so that tables and files are held to the same rules.</summary>
internal static class OutlineValues
{
    private static readonly YamlValue Blank = new("the site", 0);

    /// <exception cref="InputException">The outline is not a valid description.</exception>
    public static Site ToSite(this PlaceOutline site) => SiteFile.Read(ValueOf(site));

    /// <summary>The place's keys as a file has them, without the list of what is within it.</summary>
    public static IEnumerable<(string Key, JsonNode Value)> Entries(this PlaceOutline place)
    {
        (string Key, string? Text)[] own =
        [
            ("name", place.Kind == PlaceKind.Site ? null : place.Name),
            ("id", place.Id == 0 ? null : place.Id.ToString(CultureInfo.InvariantCulture)),
            ("meter", place.Meter),
            ("fed_by", place.FedBy?.Name),
            ("via", place.Via?.Name),
        ];
        return own.Where(entry => entry.Text is not null).Select(entry => (entry.Key, (JsonNode)entry.Text!))
            .Concat(place.Keys.Select(entry => (entry.Key, entry.Value!)));
    }

    private static YamlValue ValueOf(PlaceOutline place)
    {
        List<(YamlValue Key, YamlValue Value)> entries = [.. place.Entries().Select(entry => Entry(entry.Key, entry.Value))];
        if (place.ListKey is { } list)
        {
            IEnumerable<PlaceOutline> described = place.ChildrenInUse.Where(child => !child.IsUndescribed);
            entries.Add((Blank with { Scalar = list }, Blank with { Sequence = [.. described.Select(ValueOf)] }));
        }

        return Blank with { Mapping = entries };
    }

    private static (YamlValue, YamlValue) Entry(string key, JsonNode value) => (Blank with { Scalar = key }, ValueOf(value));

    private static YamlValue ValueOf(JsonNode value) => value switch
    {
        JsonObject mapping => Blank with { Mapping = [.. mapping.Select(entry => Entry(entry.Key, entry.Value!))] },
        JsonArray items => Blank with { Sequence = [.. items.Select(item => ValueOf(item!))] },
        _ => Blank with { Scalar = value.ToString() },
    };
}
