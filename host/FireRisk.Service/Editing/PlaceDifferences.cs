using System.Text.Json.Nodes;
using FireRisk.Service.Estate;

namespace FireRisk.Service.Editing;

/// <summary>Says what has changed in a place, for the record and for a dry run.</summary>
internal static class PlaceDifferences
{
    private const int LongestValue = 60;

    /// <param name="pathOf">What a place is called, by its id.</param>
    public static IEnumerable<string> Between(PlaceRow before, PlaceRow after, Func<long, string> pathOf)
    {
        if (before.Retired != after.Retired)
        {
            yield return after.Retired is null ? "Brought back into use." : "Retired.";
        }

        if (before.Name != after.Name)
        {
            yield return $"Renamed from {before.Name} to {after.Name}.";
        }

        if (before.ParentId != after.ParentId)
        {
            yield return $"Moved from {pathOf(before.ParentId)}.";
        }

        if ((before.FedBy, before.Via) != (after.FedBy, after.Via))
        {
            yield return (after.Via ?? after.FedBy) is { } feeder ? $"Now fed by {pathOf(feeder)}." : "Now fed by the supply.";
        }

        foreach (string difference in OfKeys(before.Description, after.Description))
        {
            yield return difference;
        }
    }

    /// <summary>Between two descriptions, key by key and setting by setting.</summary>
    public static IEnumerable<string> OfKeys(string before, string after)
    {
        if (before == after)
        {
            return [];
        }

        Dictionary<string, JsonNode?> was = Flattened(before);
        Dictionary<string, JsonNode?> now = Flattened(after);
        return was.Keys.Union(now.Keys)
            .Where(key => !JsonNode.DeepEquals(was.GetValueOrDefault(key), now.GetValueOrDefault(key)))
            .Select(key => Sentence(key, was.GetValueOrDefault(key), now.GetValueOrDefault(key)));
    }

    private static Dictionary<string, JsonNode?> Flattened(string description)
    {
        Dictionary<string, JsonNode?> keys = new(JsonNode.Parse(description)!.AsObject());
        if (keys.Remove("settings", out JsonNode? given) && given is JsonObject settings)
        {
            settings.ToList().ForEach(setting => keys[setting.Key] = setting.Value);
        }

        return keys;
    }

    private static string Sentence(string key, JsonNode? was, JsonNode? now) => (Short(was), Short(now)) switch
    {
        ({ } old, { } value) => $"Changed {key} from {old} to {value}.",
        (_, { } value) => $"Set {key} to {value}.",
        ({ } old, _) when now is null => $"Took out {key}, which was {old}.",
        _ when now is null => $"Took out {key}.",
        _ => $"Changed {key}.",
    };

    private static string? Short(JsonNode? value) =>
        value is JsonValue && value.ToString() is { Length: <= LongestValue } text && !text.Contains('\n') ? text : null;
}
