using FireRisk.Files.Sites.Outlines;
using FireRisk.Protocol;
using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Editing;

/// <summary>
/// What a person does with buildings, boards and circuits, within their own buildings. Each step takes the revision that their
/// form was filled in from, and is refused if somebody has changed the place since.
/// </summary>
internal sealed class PlaceEdits(Database database, SiteStore sites, TimeProvider clock)
{
    private const int LongestName = 200;

    /// <param name="parent">Null to add a building.</param>
    /// <returns>Its id.</returns>
    public long Add(Visitor visitor, long? parent, string? name, Action<PlaceOutline>? describe = null) => database.Write(sql =>
    {
        SiteEdit edit = Begin(sql, visitor);
        PlaceOutline owner = Require(edit, visitor, parent, revision: null);

        // Readings may have named a circuit before anybody described it.
        PlaceOutline place = owner.ChildNamed(name?.Trim()) is { IsUndescribed: true } named ? named : owner.Add("");
        Name(place, name);
        describe?.Invoke(place);
        if (edit.Save().Added.Count > 0)
        {
            PlaceEvent.Log(sql, place.Id, edit.By, "Added.");
        }

        return place.Id;
    });

    /// <summary>Renames a place, or changes its keys.</summary>
    /// <param name="id">Null for the site's own limits and time zone.</param>
    public void Describe(Visitor visitor, long? id, long? revision, Action<PlaceOutline> describe) => database.Write(sql =>
    {
        SiteEdit edit = Begin(sql, visitor);
        PlaceOutline place = Require(edit, visitor, id, revision);
        string before = place.Name;
        describe(place);
        if (place.Name != before)
        {
            Name(place, place.Name);
        }

        edit.Save();
    });

    public void Rename(Visitor visitor, long id, string? name, long? revision = null) =>
        Describe(visitor, id, revision, place => place.Name = name ?? "");

    /// <summary>A board to another building, or a circuit to another board, with its history and its alerts.</summary>
    public void Move(Visitor visitor, long id, long to, long? revision = null) => database.Write(sql =>
    {
        SiteEdit edit = Begin(sql, visitor);
        PlaceOutline place = Require(edit, visitor, id, revision);
        PlaceOutline parent = Require(edit, visitor, to, revision: null);
        if (parent.Kind + 1 != place.Kind || parent == place.Parent)
        {
            throw new RefusalException("Choose another building for a board, or another board for a circuit.");
        }

        if (parent.ChildNamed(place.Name) is not null)
        {
            throw new RefusalException($"{parent.Path} has a {place.Name} already. Rename one of them first.");
        }

        SiteEdit.Disconnect(place);
        if (parent.Building != place.Building)
        {
            // Feeds and rooms are the old building's.
            (place.FedBy, place.Via) = (null, null);
            place.All().ToList().ForEach(part => part.Set("room", null));
        }

        parent.Adopt(place);
        edit.Save();
    });

    /// <summary>Its history is kept, and its alerts are closed in this person's name.</summary>
    public void Retire(Visitor visitor, long id, string? why, long? revision = null) => database.Write(sql =>
    {
        var edit = new SiteEdit(sql, sites, Signature.WithReason(visitor.Name, clock.GetUtcNow(), why));
        PlaceOutline place = Require(edit, visitor, id, revision);

        // The meter would be in no building, where its alerts are hidden from everybody who is limited to some.
        if (!visitor.ManagesAll && place.All().FirstOrDefault(part => CanSend(sql, part.Meter)) is { } watched)
        {
            throw new RefusalException($"The meter {watched.Meter} is on it. Move or retire that meter first.");
        }

        edit.Retire(place);
        edit.Save();
    });

    /// <summary>Brings back what was retired with it, and the meters that have been nowhere else since.</summary>
    public void Restore(Visitor visitor, long id) => database.Write(sql =>
    {
        SiteEdit edit = Begin(sql, visitor);
        PlaceOutline place = Visible(edit, visitor, id);
        DateTimeOffset retired = place.Retired ?? throw new RefusalException($"{place.Name} is in use.");
        if (place.Parent!.Retired is not null)
        {
            throw new RefusalException($"Bring {place.Parent.Name} back first.");
        }

        if (place.Parent.ChildNamed(place.Name) is { } namesake)
        {
            throw new RefusalException($"Another {namesake.Name} is in use there now. Rename that one first.");
        }

        foreach (PlaceOutline part in place.All().Where(part => part.Retired == retired))
        {
            part.Retired = null;
            Placement? last = Placements.At(sql, part.Id).FindLast(placement => placement.IsMain && placement.Ended == retired);
            part.Meter = last is not null && IsUnplaced(sql, last.Meter) ? last.Meter : null;
        }

        foreach (PlaceOutline board in place.All().Where(board => board is { Retired: null, FedBy: not null }))
        {
            board.FedBy = board.FedBy!.Retired is null && board.FedBy.Parent == board.Parent ? board.FedBy : null;
            board.Via = board.Via is { Retired: null } && board.Via.Parent == board.FedBy ? board.Via : null;
        }

        edit.Save();
    });

    /// <summary>Two names for one circuit become one history. The second's description holds, if it has one.</summary>
    public void Merge(Visitor visitor, long id, long into, long? revision = null) => database.Write(sql =>
    {
        SiteEdit edit = Begin(sql, visitor);
        PlaceOutline circuit = Require(edit, visitor, id, revision);
        PlaceOutline heir = Require(edit, visitor, into, revision: null);
        if (circuit.Kind != PlaceKind.Circuit || circuit == heir || circuit.Parent != heir.Parent)
        {
            throw new RefusalException("Choose another circuit of the same board.");
        }

        if (circuit.Meter is not null && heir.Meter is not null)
        {
            throw new RefusalException("Each has a meter at its far end, so they cannot be one circuit.");
        }

        if (heir.IsUndescribed)
        {
            (heir.Keys, heir.Comments) = (circuit.Keys.DeepClone().AsObject(), circuit.Comments);
        }

        circuit.Building.Children.Where(board => board.Via == circuit).ToList().ForEach(board => board.Via = heir);
        edit.Save();
        new Histories(sql, edit.By).MergeCircuit(Places.Require(sql, id), Places.Require(sql, into));
        PlaceEvent.Log(sql, into, edit.By, $"{circuit.Name} was merged into {heir.Name}.");
        SiteRow.Read(sql).SaveAsNextVersion(sql);
    });

    /// <summary>Holds a typed name to the rules for its kind of place.</summary>
    public static void Name(PlaceOutline place, string? typed)
    {
        string name = typed?.Trim() ?? "";
        if (name.Length is 0 or > LongestName || name.Any(char.IsControl))
        {
            throw new RefusalException($"A name is one line of up to {LongestName} characters.");
        }

        if (place.Kind == PlaceKind.Circuit && Names.Same(name, Reading.MainCircuit))
        {
            throw new RefusalException(
                $"Readings use '{Reading.MainCircuit}' for the board itself. Give the circuit another name.");
        }

        if (place.Kind == PlaceKind.Building && Names.Same(name, Places.UnassignedName))
        {
            throw new RefusalException(
                $"Meters that are on no board are listed as {Places.UnassignedName}. Choose another name.");
        }

        place.Name = name;
    }

    private static bool CanSend(Sql sql, string? meter) =>
        meter is not null && MeterRegistry.Find(sql, meter) is { CanSend: true };

    private static bool IsUnplaced(Sql sql, string meter) =>
        Placements.Of(sql, meter)[^1] is var last && (last.Ended is not null || Places.Require(sql, last.PlaceId).IsProvisional);

    private static PlaceOutline Visible(SiteEdit edit, Visitor visitor, long id) =>
        edit.Find(id) is { } place && visitor.CanChange(place.Building.Id)
            ? place
            : throw new RefusalException("There is no such place among your buildings.");

    private static PlaceOutline Require(SiteEdit edit, Visitor visitor, long? id, long? revision)
    {
        if (id is null)
        {
            visitor.RequireAll();
        }

        PlaceOutline place = id is null ? edit.Site : Visible(edit, visitor, id.Value);
        long current = id is null ? SiteRow.Read(edit.Sql).Revision : Places.Require(edit.Sql, id.Value).Revision;
        if (revision is not null && revision != current)
        {
            throw new RefusalException(
                "Somebody else has changed this meanwhile, so nothing was saved. See what it is now, and repeat your change.");
        }

        return place.Retired is null ? place : throw new RefusalException($"{place.Name} has been retired.");
    }

    private SiteEdit Begin(Sql sql, Visitor visitor) => new(sql, sites, new Signature(visitor.Name, clock.GetUtcNow()));
}
