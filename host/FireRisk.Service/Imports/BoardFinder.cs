using System.Text;
using FireRisk.Files;
using FireRisk.Files.Sites.Outlines;
using FireRisk.Files.Tables;
using FireRisk.Protocol;
using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;

namespace FireRisk.Service.Imports;

/// <summary>Where the readings under one name go.</summary>
/// <param name="IsNew">Whether the host has no such meter yet.</param>
internal sealed record Destination(string Meter, bool IsNew);

/// <summary>
/// Turns a file's names into meters' ids. Within a building a name is one of its boards or meters, and a board that it lacks is
/// added to it; no name leads out of it. With no building, names are ids. A board with no meter gets an id for its files.
/// </summary>
internal sealed class BoardFinder
{
    public const int MostNewBoards = 1000;

    private const int LongestName = 200;
    private const int RoomForANumber = 6;

    private readonly SiteEdit _edit;
    private readonly PlaceOutline? _building;
    private readonly bool _mayPlaceMeters;
    private readonly Dictionary<string, PlaceRow> _stored;
    private readonly HashSet<string> _taken;
    private readonly Dictionary<string, Destination> _found = new(Names.Comparer);
    private int _added;

    public BoardFinder(SiteEdit edit, string? building, Visitor visitor)
    {
        (_edit, _mayPlaceMeters) = (edit, visitor.ManagesAll);
        _building = edit.Site.ChildNamed(building);
        if (_building is null ? !visitor.ManagesAll : !visitor.CanChange(_building.Id))
        {
            throw new RefusalException(
                building is null ? "Choose one of your buildings." : $"{building} is not one of your buildings.");
        }

        _building ??= building is null ? null : edit.Site.Add(building);
        _stored = edit.Sql.Query<PlaceRow>(
                $"""
                SELECT p.id, p.building_id, p.retired, m.id AS name
                FROM meters m JOIN places p ON p.id = {BoardSql.OfMeter("m.id")}
                """)
            .ToDictionary(board => board.Name);
        _taken = new HashSet<string>(
            _stored.Keys.Concat(edit.Site.All().Select(place => place.Meter).OfType<string>()), Names.Comparer);
    }

    /// <summary>As much of a name as a meter's id can hold.</summary>
    public static string AsId(string name)
    {
        string plain = string.Concat(name.Normalize(NormalizationForm.FormD)
            .Where(letter => letter is not (>= '\u0300' and <= '\u036F'))
            .Select(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_' ? char.ToLowerInvariant(letter) : ' '));
        string id = string.Join('-', plain.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return id.Length == 0 ? "board" : id[..Math.Min(id.Length, Topics.MaxMeterIdLength - RoomForANumber)];
    }

    public Destination Find(string file, ImportRow row)
    {
        if (!_found.TryGetValue(row.Board, out Destination? found))
        {
            string meter = Known(row.Board) ?? Add(file, row);
            if (_stored.GetValueOrDefault(meter)?.Retired is not null)
            {
                throw new InputException(file, row.Line, $"the board of {meter} has been retired. Bring it back first.");
            }

            found = _found[row.Board] = new Destination(meter, IsNew: !_stored.ContainsKey(meter));
        }

        return found;
    }

    /// <summary>Adds the boards that the site lacked.</summary>
    public void Save()
    {
        if (_building is not null && _added > 0)
        {
            _edit.Save();
        }
    }

    private string? Known(string name)
    {
        string? meter = _stored.ContainsKey(name) ? name : _taken.FirstOrDefault(taken => Names.Same(taken, name));
        if (_building is null)
        {
            return meter;
        }

        bool isHere = meter is not null
            && (_building.All().Any(place => place.Meter == meter)
                || (_building.Id != 0 && _stored.GetValueOrDefault(meter)?.BuildingId == _building.Id));
        return isHere ? meter : _building.ChildNamed(name)?.Meter;
    }

    private string Add(string file, ImportRow row)
    {
        string name = row.Board;
        if (WhyNot(name) is { } fault)
        {
            throw new InputException(file, row.Line, fault);
        }

        _added++;
        string meter = _building is null ? name : Unplaced(name) ?? FreeId(AsId($"{_building.Name} {name}"));
        _taken.Add(meter);
        (_building?.ChildNamed(name) ?? _building?.Add(name))?.Meter = meter;
        return meter;
    }

    private string? WhyNot(string name)
    {
        if (_added == MostNewBoards)
        {
            return $"one import adds up to {MostNewBoards} boards. Is the board's column the right one?";
        }

        if (name.Length > LongestName || name.Any(char.IsControl))
        {
            return $"a board's name is one line of up to {LongestName} characters.";
        }

        return _building is null && !Topics.IsMeterId(name)
            ? $"{Quoted.Text(name)} is not a meter's id. Say which building this board is in, with --building NAME."
            : null;
    }

    // A history that was first imported without its building moves in, instead of being stored a second time.
    private string? Unplaced(string name) =>
        _mayPlaceMeters && _stored.GetValueOrDefault(name) is { IsProvisional: true } ? name : null;

    private string FreeId(string id) =>
        Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? id : $"{id}-{n}").First(free => !_taken.Contains(free));
}
