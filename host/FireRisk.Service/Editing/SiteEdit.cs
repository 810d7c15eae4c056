using FireRisk.Files;
using FireRisk.Files.Sites.Outlines;
using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Editing;

/// <summary>
/// One change of the site, within the caller's write: change the outline, then save it. Every form and every file goes this
/// way, so all are held to the same rules, are recorded, and are announced to the layers above.
/// </summary>
internal sealed class SiteEdit(Sql sql, SiteStore sites, Signature by)
{
    private readonly Site _before = sites.Read(sql).Site;
    private readonly SiteTables _tables = new(sql);

    public Sql Sql => sql;

    public Signature By => by;

    /// <summary>With the retired places too.</summary>
    public PlaceOutline Site => _tables.Outline;

    public PlaceOutline? Find(long id) => _tables.Find(id);

    /// <summary>Takes a place out of use, with all that is within it. What it fed is then fed from where it was.</summary>
    public void Retire(PlaceOutline place)
    {
        Disconnect(place);
        foreach (PlaceOutline part in place.All().Where(part => part.Retired is null))
        {
            (part.Retired, part.Meter) = (by.Time, null);
        }
    }

    /// <summary>For a board or a circuit that is about to leave its building's wiring.</summary>
    public static void Disconnect(PlaceOutline place)
    {
        foreach (PlaceOutline board in place.Building.ChildrenInUse)
        {
            if (board.FedBy == place)
            {
                (board.FedBy, board.Via) = (place.FedBy, place.Via);
            }
            else if (board.Via == place)
            {
                board.Via = null;
            }
        }
    }

    /// <exception cref="RefusalException">The outline is no valid description.</exception>
    public SiteChanges Save()
    {
        Check();
        var changes = new SiteChanges();
        List<(PlaceRow? Before, PlaceRow After)> places = _tables.Save();
        places.ForEach(place => Record(place.Before, place.After, changes));
        HashSet<long> added = [.. places.Where(place => place.Before is null).Select(place => place.After.Id)];
        foreach (PlaceOutline board in PlaceMeters().Except(added).Select(id => Find(id)!).Where(board => board.Retired is null))
        {
            changes.Change(board.Path, board.Meter is null ? "Its meter was taken off." : $"Its meter is now {board.Meter}.");
        }

        string limitsBefore = SiteRow.Read(sql).Description;
        bool limitsChanged = _tables.SaveSite();
        if (string.Join(' ', PlaceDifferences.OfKeys(limitsBefore, Site.Keys.ToJsonString())) is { Length: > 0 } what)
        {
            PlaceEvent.Log(sql, PlaceEvent.WholeSite, by, what);
            changes.Change("The site", what);
        }

        new SiteAnnouncement(sql, by, places, limitsChanged).Make(_before, sites.Read(sql).Site);
        return changes;
    }

    private void Check()
    {
        foreach (PlaceOutline place in Site.All().Where(place => place.Retired is null))
        {
            var named = place.ChildrenInUse.GroupBy(child => child.Name, Names.Comparer);
            if (named.FirstOrDefault(same => same.Count() > 1) is { } twice)
            {
                string where = place == Site ? "" : $" in {place.Path}";
                throw new RefusalException($"There is already a {Word(place.Kind + 1)} {twice.Key}{where}.");
            }
        }

        try
        {
            Site.ToSite();
        }
        catch (InputException refused)
        {
            // It has no line that the user has seen.
            throw new RefusalException($"Nothing was changed: {refused.Cause}", refused);
        }
    }

    private static string Word(PlaceKind kind) => kind.ToString().ToLowerInvariant();

    private void Record(PlaceRow? before, PlaceRow after, SiteChanges changes)
    {
        string path = Find(after.Id)!.Path;
        if (before is null)
        {
            changes.Added.Add(path);
            return;
        }

        if (before.Name != after.Name && after.Kind == PlaceKind.Circuit)
        {
            Places.AddFormerName(sql, after.Id, before.Name);
        }

        if (before.ParentId != after.ParentId && after.Kind == PlaceKind.Circuit)
        {
            new Histories(sql, by).Move(before.ParentId, after.Id, after.ParentId, after.Id);
        }

        if (string.Join(' ', PlaceDifferences.Between(before, after, id => Find(id)!.Path)) is { Length: > 0 } what)
        {
            PlaceEvent.Log(sql, after.Id, by, what);
            if (before.Retired is null && after.Retired is not null)
            {
                changes.Retired.Add(path);
            }
            else
            {
                changes.Change(path, what);
            }
        }
    }

    /// <returns>The places whose meter has changed.</returns>
    private HashSet<long> PlaceMeters()
    {
        Dictionary<string, long> wanted = Site.All().Where(place => place is { Meter: not null, Retired: null })
            .ToDictionary(place => place.Meter!, place => place.Id);
        List<Placement> current = sql.Query<Placement>(
            "SELECT x.* FROM placements x JOIN places p ON p.id = x.place_id WHERE x.ended IS NULL AND p.building_id <> 0");
        var placing = new Placing(sql, by);
        HashSet<long> changed = [];
        foreach (Placement placement in current)
        {
            if (placement.IsMain && wanted.GetValueOrDefault(placement.Meter) == placement.PlaceId)
            {
                wanted.Remove(placement.Meter);
            }
            else if (placement.IsMain || Find(placement.PlaceId)!.Retired is not null)
            {
                changed.Add(placement.PlaceId);
                if (!placement.IsMain || !wanted.ContainsKey(placement.Meter))
                {
                    placing.End(placement);
                }
            }
        }

        foreach ((string meter, long place) in wanted)
        {
            placing.Put(meter, place);
            changed.Add(place);
        }

        return changed;
    }
}
