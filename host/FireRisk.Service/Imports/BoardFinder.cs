using FireRisk.Files;
using FireRisk.Files.Sites.Outlines;
using FireRisk.Files.Tables;
using FireRisk.Protocol;
using FireRisk.Risk.Sites;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;

namespace FireRisk.Service.Imports;

/// <summary>Where the rows under one name go.</summary>
/// <param name="IsNew">Whether the host has no such meter yet.</param>
internal sealed record Destination(string Meter, bool IsNew);

/// <summary>
/// Turns a file's names into meters' ids. Within a building a name is one of its boards or meters, and a board that it lacks is
/// added to it; no name leads out of it. With no building, names are ids. A board with no meter gets an id for its files.
/// </summary>
internal sealed class BoardFinder
{
    public const int MostNewBoards = 5000;

    private const int LongestName = 200;

    private readonly SiteEdit _edit;
    private readonly ImportFile _file;
    private readonly Spellings _spellings;
    private readonly Visitor _visitor;
    private readonly string? _given;
    private readonly bool _fileNamesSeveral;
    private readonly Dictionary<string, PlaceRow> _stored;
    private readonly HashSet<string> _taken;
    private readonly HashSet<long> _undone;
    private readonly Dictionary<(string?, string, string?), Destination> _found = [];
    private int _added;
    private bool _changed;

    /// <param name="building">That of the rows which name none, or another name for the only one that they name.</param>
    public BoardFinder(SiteEdit edit, ImportFile file, Spellings spellings, string? building, Visitor visitor)
    {
        (_edit, _file, _spellings, _given, _visitor) = (edit, file, spellings, building, visitor);
        string[] named = [.. file.Rows.Select(row => row.Building).OfType<string>().Distinct(Names.Comparer)];
        _fileNamesSeveral = named.Length > 1;
        if (building is not null && named.Length > 0 && !named.Contains(building, Names.Comparer))
        {
            file.Note(_fileNamesSeveral
                ? $"it names its own buildings, so {Quoted.Text(building)} is only for rows that name none."
                : $"it names the building {Quoted.Text(named[0])}, and goes to {Quoted.Text(building)} as you asked.");
        }

        _stored = edit.Sql.Query<PlaceRow>(
                "SELECT p.id, p.building_id, p.retired, m.id AS name FROM meters m JOIN places p ON p.id = "
                    + $"{BoardSql.OfMeter("m.id")}")
            .ToDictionary(board => board.Name);
        _taken = new(_stored.Keys.Concat(edit.Site.All().Select(place => place.Meter).OfType<string>()), Names.Comparer);
        _undone = AddedPlaces.RetiredByUndoing(edit.Sql);
    }

    /// <summary>The buildings and boards that the site lacked.</summary>
    public List<PlaceOutline> Added { get; } = [];

    public Destination Find(ImportRow row)
    {
        if (!_found.TryGetValue((row.Building, row.Board, row.Meter), out Destination? found))
        {
            string meter = BuildingOf(row) is { } building ? MeterIn(building, row) : ById(row);
            bool retired =
                _stored.GetValueOrDefault(meter) is { Retired: not null } old && !Added.Exists(place => place.Id == old.Id);
            if (retired)
            {
                throw new InputException(_file.Name, row.Line, $"the board of {meter} has been retired. Bring it back first.");
            }

            found = _found[(row.Building, row.Board, row.Meter)] = new Destination(meter, IsNew: !_stored.ContainsKey(meter));
        }

        return found;
    }

    public void Save()
    {
        if (_changed)
        {
            _edit.Save();
        }
    }

    private PlaceOutline? BuildingOf(ImportRow row)
    {
        string? name = _fileNamesSeveral ? row.Building ?? _given : _given ?? row.Building;
        bool knownById = _given is null && row.Meter is not null && _stored.ContainsKey(row.Meter) && _visitor.ManagesAll;
        if (name is null || knownById || (_given is null && Names.Same(name, Places.UnassignedName)))
        {
            return _visitor.ManagesAll ? null : throw new RefusalException("Choose one of your buildings.");
        }

        // Somebody who is limited to some buildings learns nothing of the names of the others.
        string[] known =
            [.. _edit.Site.ChildrenInUse.Where(place => place.Id == 0 || _visitor.CanSee(place.Id)).Select(place => place.Name)];
        PlaceOutline? building = _edit.Site.ChildNamed(_spellings.Of(name, known));
        if (building is null or { Id: 0 } ? !_visitor.ManagesAll : !_visitor.CanChange(building.Id))
        {
            throw new RefusalException($"{name} is not one of your buildings.");
        }

        return building ?? Add(_edit.Site, name, known, row);
    }

    private string ById(ImportRow row)
    {
        string name = row.Meter ?? row.Board;
        if (Spelt(name) is { } known)
        {
            return known;
        }

        if (!Topics.IsMeterId(name))
        {
            throw new InputException(_file.Name, row.Line,
                $"{Quoted.Text(name)} is not a meter's id. Say which building this board is in, with --building NAME.");
        }

        Count(row);
        _taken.Add(name);
        return name;
    }

    private string MeterIn(PlaceOutline building, ImportRow row)
    {
        if (new[] { row.Meter, row.Board }.Select(Spelt).FirstOrDefault(meter => IsIn(building, meter)) is { } here)
        {
            return here;
        }

        string[] known = [.. building.ChildrenInUse.Select(place => place.Name)];
        PlaceOutline board = building.ChildNamed(_spellings.Of(row.Board, known)) ?? Add(building, row.Board, known, row);
        if (board.Meter is null)
        {
            Count(row);
            board.Meter = Unplaced(row.Board) ?? FormerId(board) ?? MeterIds.Free($"{building.Name} {board.Name}", _taken);
            _taken.Add(board.Meter);
            _changed = true;
        }

        return board.Meter;
    }

    // What an undone import added comes back with the id that it had.
    private PlaceOutline Add(PlaceOutline parent, string name, string[] known, ImportRow row)
    {
        if (name.Length > LongestName || name.Any(char.IsControl))
        {
            throw new InputException(_file.Name, row.Line, $"a place's name is one line of up to {LongestName} characters.");
        }

        PlaceOutline place = parent.Children.FirstOrDefault(old => _undone.Contains(old.Id) && Names.Same(old.Name, name))
            ?? parent.Add(name);
        place.Retired = null;
        _spellings.Adding($"{place.Kind}".ToLowerInvariant(), name, parent == _edit.Site ? null : parent.Name, known);
        Added.Add(place);
        _changed = true;
        return place;
    }

    private void Count(ImportRow row)
    {
        if (++_added > MostNewBoards)
        {
            throw new InputException(
                _file.Name, row.Line, $"one import adds up to {MostNewBoards} boards. Is the board's column the right one?");
        }
    }

    private string? Spelt(string? name)
    {
        if (name is null || _stored.ContainsKey(name))
        {
            return name;
        }

        return _taken.TryGetValue(name, out string? spelt) ? spelt : null;
    }

    private bool IsIn(PlaceOutline building, string? meter) => meter is not null
        && (building.All().Any(place => place.Meter == meter)
            || (building.Id != 0 && _stored.GetValueOrDefault(meter) is { } board && board.BuildingId == building.Id
            && !_undone.Contains(board.Id)));

    // A history that was first imported without its building moves in, instead of being stored a second time.
    private string? Unplaced(string name) =>
        _visitor.ManagesAll && _stored.GetValueOrDefault(name) is { IsProvisional: true }
            && !_edit.Site.All().Any(place => place.Meter == name)
            ? name
            : null;

    private string? FormerId(PlaceOutline board) =>
        _undone.Contains(board.Id) ? _stored.Values.FirstOrDefault(old => old.Id == board.Id)?.Name : null;
}
