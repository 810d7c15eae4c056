using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace FireRisk.Service.Tests.Upgrades;

/// <summary>Holds today's answers against those of release 0.1.0. Every field must be there, and every fact the same.</summary>
internal sealed partial class SameFacts
{
    private const double BaselineToleranceOhm = 0.002;

    private static readonly string[] Keys = ["meter", "name", "building"];
    private static readonly string[] Dangers = ["critical", "warning", "advisory", "faulty", "silent"];

    public List<string> Differences { get; } = [];

    public void Compare(string path, JsonNode? was, JsonNode? now)
    {
        if (was is JsonObject fields && now is JsonObject fieldsNow)
        {
            CompareFields(path, fields, fieldsNow);
        }
        else if (was is JsonArray items && now is JsonArray itemsNow)
        {
            CompareItems(path, items, itemsNow);
        }
        else if (!IsSame(path, was, now))
        {
            Differences.Add($"{path}: {was?.ToJsonString() ?? "null"} is now {now?.ToJsonString() ?? "null"}");
        }
    }

    private static bool IsSame(string path, JsonNode? was, JsonNode? now)
    {
        if (path.EndsWith(".baselineOhm", StringComparison.Ordinal))
        {
            return Math.Abs((double)was! - (double?)now ?? double.NaN) < BaselineToleranceOhm;
        }

        if (Judgement().IsMatch(path))
        {
            return was is null || now is null || KindOf(was) == KindOf(now);
        }

        if (path.EndsWith(".condition", StringComparison.Ordinal))
        {
            return (string?)was == (string?)now || !(Dangers.Contains((string?)was) || Dangers.Contains((string?)now));
        }

        // These are names, and the site's or the user's own spelling is now given.
        if (path.EndsWith(".circuit", StringComparison.Ordinal) || path.EndsWith(".assignee", StringComparison.Ordinal)
            || path.EndsWith("].name", StringComparison.Ordinal))
        {
            return string.Equals((string?)was, (string?)now, StringComparison.OrdinalIgnoreCase);
        }

        return JsonNode.DeepEquals(was, now);
    }

    private static JsonValueKind KindOf(JsonNode value) =>
        value.GetValueKind() == JsonValueKind.False ? JsonValueKind.True : value.GetValueKind();

    private static string KeyOf(string path, JsonNode item, int index)
    {
        if (path.Contains("/readings", StringComparison.Ordinal))
        {
            return $"{item["circuit"]} {item["time"]} {item["kind"]}".ToUpperInvariant();
        }

        if (path.EndsWith("/circuits", StringComparison.Ordinal))
        {
            return ((string)item["name"]!).ToUpperInvariant();
        }

        if (ListWithIds().IsMatch(path))
        {
            return item["id"]!.ToString();
        }

        return Keys.Select(key => item[key]).FirstOrDefault(key => key is not null)?.ToString() ?? $"{index}";
    }

    // Wording, estimates and rankings, which later methods may improve.
    [GeneratedRegex("""
        \.(headline|evidence|action|reason|inspectBy|unresolvedAlerts|verdict|qc|qcUncertainty)$
        | \.(contacts|forecast|worstBoard)\b | ^\w+\ /risk | /circuits\[.*\.condition$ | ^\w+\ /boards(?!.*/visits).*\.circuit$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Judgement();

    [GeneratedRegex(@" /(alerts|meters)|/visits$")]
    private static partial Regex ListWithIds();

    private void CompareFields(string path, JsonObject was, JsonObject now)
    {
        // A building's count of boards has a field for each condition that occurs.
        bool isTally = path.EndsWith(".boards", StringComparison.Ordinal);
        foreach ((string name, JsonNode? value) in was.Where(field => !isTally || Dangers.Contains(field.Key)))
        {
            if (now.TryGetPropertyValue(name, out JsonNode? valueNow))
            {
                Compare($"{path}.{name}", value, valueNow);
            }
            else
            {
                Differences.Add($"{path}.{name} is gone");
            }
        }
    }

    private void CompareItems(string path, JsonArray was, JsonArray now)
    {
        if (path.Contains("/assessment", StringComparison.Ordinal))
        {
            was.Zip(now).Take(1).ToList().ForEach(pair => Compare(path + "[]", pair.First, pair.Second));
            return;
        }

        ILookup<string, JsonNode> before = ByKey(was), after = ByKey(now);
        Differences.AddRange(after.Where(item => !before.Contains(item.Key)).Select(item => $"{path}[{item.Key}] is new"));
        foreach (IGrouping<string, JsonNode> same in before)
        {
            // Of a circuit that was listed under two spellings, the later test is the one that counts.
            JsonNode item = same.MaxBy(one => (string?)one["insulation"]?["time"])!;
            if (after[same.Key].ToList() is [JsonNode itemNow])
            {
                Compare($"{path}[{same.Key}]", item, itemNow);
            }
            else
            {
                Differences.Add($"{path}[{same.Key}] is there {after[same.Key].Count()} times");
            }
        }

        ILookup<string, JsonNode> ByKey(JsonArray items) =>
            items.Index().ToLookup(item => KeyOf(path, item.Item!, item.Index), item => item.Item!);
    }
}
