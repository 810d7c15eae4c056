using System.Text;
using System.Text.Json.Nodes;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FireRisk.Files.Sites.Outlines;

/// <summary>Writes the places that are in use as a site description, with their ids and comments.</summary>
internal static class OutlineWriter
{
    private const int LongestFlow = 100;

    public static string ToYaml(this PlaceOutline site)
    {
        var text = new StringBuilder();
        WriteHeading(text, site, "");
        text.Append("version: ").Append(SiteFile.Version).Append('\n');
        WriteKeys(text, site, "", "");
        return text.ToString();
    }

    // A comment whose key has since been taken out moves up, so that it is not lost.
    private static void WriteHeading(StringBuilder text, PlaceOutline place, string indent)
    {
        HashSet<string?> withOwnLine = [.. place.Entries().Select(entry => entry.Key).Where(key => key != "name")];
        if (HasList(place))
        {
            withOwnLine.Add(place.ListKey);
        }

        foreach (string key in place.Comments.Keys.Where(key => !withOwnLine.Contains(key)))
        {
            WriteComment(text, place, key, indent);
        }
    }

    private static bool HasList(PlaceOutline place) => place.Kind == PlaceKind.Site || place.ChildrenInUse.Any();

    private static void WriteKeys(StringBuilder text, PlaceOutline place, string firstIndent, string indent)
    {
        string lead = firstIndent;
        foreach ((string key, JsonNode value) in place.Entries())
        {
            if (key != "name")
            {
                WriteComment(text, place, key, indent);
            }

            foreach (string line in Lines(key, value))
            {
                text.Append(line.Length == 0 ? "" : lead).Append(line).Append('\n');
                lead = indent;
            }
        }

        if (!HasList(place))
        {
            return;
        }

        WriteComment(text, place, place.ListKey!, indent);
        text.Append(indent).Append(place.ListKey).Append(":\n");
        foreach (PlaceOutline child in place.ChildrenInUse)
        {
            WriteHeading(text, child, indent + "  ");
            WriteKeys(text, child, indent + "  - ", indent + "    ");
        }
    }

    private static void WriteComment(StringBuilder text, PlaceOutline place, string key, string indent)
    {
        foreach (string line in place.Comments.GetValueOrDefault(key)?.Split('\n') ?? [])
        {
            text.Append(indent).Append($"# {line}".TrimEnd()).Append('\n');
        }
    }

    private static string[] Lines(string key, JsonNode value)
    {
        using var yaml = new StringWriter();
        var emitter = new Emitter(yaml, EmitterSettings.Default.WithIndentedSequences().WithNewLine("\n"));
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        emitter.Emit(new MappingStart());
        emitter.Emit(new Scalar(key));
        Emit(emitter, value);
        emitter.Emit(new MappingEnd());
        emitter.Emit(new DocumentEnd(isImplicit: true));
        return yaml.ToString()[..^1].Split('\n');
    }

    private static void Emit(Emitter emitter, JsonNode value)
    {
        bool oneLine = value.ToJsonString().Length <= LongestFlow;
        switch (value)
        {
            case JsonObject mapping:
                emitter.Emit(new MappingStart(default, default, true, oneLine ? MappingStyle.Flow : MappingStyle.Block));
                foreach ((string key, JsonNode? entry) in mapping)
                {
                    emitter.Emit(new Scalar(key));
                    Emit(emitter, entry!);
                }

                emitter.Emit(new MappingEnd());
                break;
            case JsonArray items:
                emitter.Emit(new SequenceStart(default, default, true, oneLine ? SequenceStyle.Flow : SequenceStyle.Block));
                items.ToList().ForEach(item => Emit(emitter, item!));
                emitter.Emit(new SequenceEnd());
                break;
            default:
                string text = value.ToString();
                emitter.Emit(new Scalar(default, default, text, text.Contains('\n') ? ScalarStyle.Literal : default, true, true));
                break;
        }
    }
}
