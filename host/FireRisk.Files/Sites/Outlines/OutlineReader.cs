using System.Text.Json.Nodes;
using FireRisk.Files.Yaml;
using FireRisk.Risk.Sites;
using YamlDotNet.Core;
using YamlDotNet.Core.Tokens;

namespace FireRisk.Files.Sites.Outlines;

/// <summary>Reads a site description into an outline. Anchors are written out, and each comment stays with its place.</summary>
internal sealed class OutlineReader
{
    /// <summary>Where each place, and each of its own keys, begins.</summary>
    private readonly List<(long Line, PlaceOutline Place, string Key)> _starts = [];

    /// <exception cref="InputException">The text is not a valid description.</exception>
    public static PlaceOutline Parse(string text, string file)
    {
        YamlValue root = YamlDocument.Parse(text, file);
        SiteFile.Read(root);
        var reader = new OutlineReader();
        var site = new PlaceOutline(PlaceKind.Site, "");
        reader.Fill(site, root);
        reader.AttachComments(text, site);
        return site;
    }

    /// <summary>Reads a description that has no text of its own, as one made from an asset register.</summary>
    public static PlaceOutline Of(YamlValue root)
    {
        SiteFile.Read(root);
        var site = new PlaceOutline(PlaceKind.Site, "");
        new OutlineReader().Fill(site, root);
        return site;
    }

    private static JsonNode AsJson(YamlValue value)
    {
        if (value.Sequence is { } items)
        {
            return new JsonArray([.. items.Select(AsJson)]);
        }

        if (value.Mapping is not { } entries)
        {
            return JsonValue.Create(value.Scalar!);
        }

        var mapping = new JsonObject();
        foreach ((YamlValue key, YamlValue entry) in entries)
        {
            // Forms look a setting up by its key.
            mapping[value.Key == "settings" ? key.Text().ToLowerInvariant() : key.Text()] = AsJson(entry);
        }

        return mapping;
    }

    private static string? TextOf(YamlValue place, string key) =>
        place.Entries().FirstOrDefault(entry => Names.Same(entry.Key, key))?.Text();

    private void Fill(PlaceOutline place, YamlValue given)
    {
        _starts.Add((given.Line, place, PlaceOutline.Heading));
        foreach ((YamlValue name, YamlValue value) in given.Mapping!)
        {
            string key = name.Text().ToLowerInvariant();
            _starts.Add((name.Line, place, key));
            switch (key)
            {
                case "id":
                    place.Id = value.Whole(1, int.MaxValue);
                    break;
                case "meter":
                    place.Meter = value.Text();
                    break;
                case "name" or "version" or "fed_by" or "via":
                    break;
                case var list when list == place.ListKey:
                    FillChildren(place, [.. value.Items()]);
                    break;
                default:
                    place.Keys[key] = AsJson(value with { Key = key });
                    break;
            }
        }
    }

    private void FillChildren(PlaceOutline place, List<YamlValue> entries)
    {
        entries.ForEach(entry => Fill(place.Add(TextOf(entry, "name")!), entry));
        Dictionary<string, PlaceOutline> byName = place.Children.ToDictionary(child => child.Name, Names.Comparer);
        foreach ((PlaceOutline child, YamlValue entry) in place.Children.Zip(entries))
        {
            if (TextOf(entry, "fed_by") is { } feeder)
            {
                child.FedBy = byName[feeder];
                child.Via = child.FedBy.ChildNamed(TextOf(entry, "via"));
            }
        }
    }

    // A comment on a line of its own speaks of what follows it, and any other of what its line is part of.
    private void AttachComments(string text, PlaceOutline site)
    {
        var starts = _starts.DistinctBy(start => start.Line).OrderBy(start => start.Line).ToList();
        List<long> lines = starts.ConvertAll(start => start.Line);
        var scanner = new Scanner(new StringReader(text), skipComments: false);
        while (scanner.MoveNext())
        {
            if (scanner.Current is not Comment comment)
            {
                continue;
            }

            int index = lines.BinarySearch(comment.Start.Line);
            if (index < 0)
            {
                index = comment.IsInline ? ~index - 1 : ~index;
            }

            (_, PlaceOutline place, string key) = index >= 0 && index < starts.Count ? starts[index] : (0, site, "");
            place.Comments[key] = place.Comments.TryGetValue(key, out string? earlier)
                ? $"{earlier}\n{comment.Value}"
                : comment.Value;
        }
    }
}
