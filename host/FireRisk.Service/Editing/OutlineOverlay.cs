using System.Text.Json.Nodes;
using FireRisk.Files.Sites.Outlines;
using FireRisk.Risk.Sites;
using FireRisk.Service.Hosting;

namespace FireRisk.Service.Editing;

/// <summary>Lays a file's outline over the stored one. A place is matched by its id, else by its name.</summary>
internal sealed class OutlineOverlay
{
    private readonly PlaceOutline _site;
    private readonly PlaceOutline _given;
    private readonly SiteImportOptions _options;
    private readonly Dictionary<PlaceOutline, PlaceOutline> _matches = [];
    private readonly HashSet<PlaceOutline> _taken = [];
    private readonly Dictionary<string, PlaceOutline> _byMeter;
    private readonly bool _isExport;

    /// <summary>The places whose entries come from an export, and so say all that is known of them.</summary>
    private readonly HashSet<PlaceOutline> _exported = [];

    public OutlineOverlay(PlaceOutline site, PlaceOutline given, SiteImportOptions options)
    {
        (_site, _given, _options) = (site, given, options);
        _byMeter = site.All().Where(place => place.Meter is not null).ToDictionary(place => place.Meter!);
        Dictionary<long, PlaceOutline> byId = site.All().Skip(1).ToDictionary(place => place.Id);
        foreach (PlaceOutline entry in given.All().Skip(1))
        {
            if (byId.TryGetValue(entry.Id, out PlaceOutline? place))
            {
                _exported.Add(Match(entry, place));
            }
        }

        _isExport = _exported.Count > 0;
    }

    /// <returns>The outermost places in use that the file leaves out.</returns>
    public List<PlaceOutline> Lay()
    {
        Copy(_given, Match(_given, _site));
        foreach ((PlaceOutline entry, PlaceOutline place) in _matches)
        {
            if (entry.FedBy is not null || !_options.KeepUnstatedKeys)
            {
                place.FedBy = entry.FedBy is null ? null : _matches[entry.FedBy];
                place.Via = entry.Via is null ? null : _matches[entry.Via];
            }

            // It has left wherever it was, also if the file says nothing of that place's meter.
            if (_byMeter.GetValueOrDefault(entry.Meter ?? "") is { } former && former != place && former.Meter == entry.Meter)
            {
                former.Meter = null;
            }
        }

        return _options.KeepLeftOut ? [] : [.. _taken.SelectMany(place => place.ChildrenInUse).Where(IsLeftOut)];
    }

    // A circuit that only readings have named was never in a file that somebody wrote by hand.
    private bool IsLeftOut(PlaceOutline place) =>
        !_taken.Contains(place) && (!place.IsUndescribed || _exported.Contains(place.Parent!));

    private PlaceOutline Match(PlaceOutline entry, PlaceOutline place)
    {
        if (entry.Kind != place.Kind)
        {
            throw new RefusalException(
                $"The id {entry.Id} of {entry.Path} is that of {place.Path}, which is another kind of place. Take it out.");
        }

        _taken.Add(place);
        return _matches[entry] = place;
    }

    private void Copy(PlaceOutline entry, PlaceOutline place)
    {
        if (place.Retired is { } retired)
        {
            foreach (PlaceOutline child in place.Children.Where(child => child.IsUndescribed && child.Retired == retired))
            {
                child.Retired = null;
            }
        }

        (place.Name, place.Retired) = (entry.Name, null);
        if (!_options.KeepUnstatedKeys)
        {
            (place.Keys, place.Comments) = ([], entry.Comments);
        }

        foreach ((string key, JsonNode? value) in entry.Keys)
        {
            place.Set(key, value!.DeepClone());
        }

        // Meters are fitted in the browser too, and a file that has never heard of one must not take it off.
        if (entry.Meter is not null || (_exported.Contains(place) && !_options.KeepUnstatedKeys))
        {
            place.Meter = entry.Meter;
        }

        CopyChildren(entry, place);
    }

    private void CopyChildren(PlaceOutline entry, PlaceOutline place)
    {
        ILookup<string, PlaceOutline> byName = place.Children.Where(child => !_taken.Contains(child))
            .OrderByDescending(child => child.Retired ?? DateTimeOffset.MaxValue).ToLookup(child => child.Name, Names.Comparer);
        foreach (PlaceOutline child in entry.Children.Where(child => !_matches.ContainsKey(child) && byName.Contains(child.Name)))
        {
            Match(child, byName[child.Name].First());
        }

        foreach (PlaceOutline child in entry.Children)
        {
            PlaceOutline match = _matches.GetValueOrDefault(child)
                ?? Match(child, ByMeter(child) ?? new PlaceOutline(child.Kind, child.Name));
            if (match.Parent != place || !_options.KeepLeftOut)
            {
                place.Adopt(match);
            }

            Copy(child, match);
        }
    }

    // In a file without ids, as release 0.1.0 had them, a place that has been renamed is known by its meters.
    private PlaceOutline? ByMeter(PlaceOutline entry)
    {
        if (_isExport)
        {
            return null;
        }

        IEnumerable<PlaceOutline> metered = entry.Kind == PlaceKind.Building ? entry.All() : [entry];
        return metered.Select(part => _byMeter.GetValueOrDefault(part.Meter ?? "")).OfType<PlaceOutline>()
            .Select(place => entry.Kind == PlaceKind.Building ? place.Building : place)
            .FirstOrDefault(place => place.Kind == entry.Kind && !_taken.Contains(place) && !IsNamed(place));
    }

    private bool IsNamed(PlaceOutline place) => EntryFor(place) is not null;

    private PlaceOutline? EntryFor(PlaceOutline place) =>
        place == _site ? _given : EntryFor(place.Parent!)?.ChildNamed(place.Name);
}
