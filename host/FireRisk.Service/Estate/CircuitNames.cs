using FireRisk.Files.Sites.Outlines;
using FireRisk.Risk.Sites;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Estate;

/// <summary>One board's circuits, by the names that they have and have had.</summary>
internal sealed class CircuitNames(Sql sql, PlaceRow board)
{
    private readonly List<PlaceRow> _circuits = Places.Within(sql, board.Id);

    private readonly List<(long Place, string Name)> _formerNames = sql.Query<(long, string)>(
        "SELECT f.place_id, f.name FROM former_names f JOIN places p ON p.id = f.place_id WHERE p.parent_id = @Id ORDER BY p.id",
        new { board.Id });

    public PlaceRow Board => board;

    /// <summary>
    /// A retired circuit takes evidence from its own time. Later evidence is of a new circuit, and must be seen.
    /// </summary>
    public long? Find(string name, DateTimeOffset time)
    {
        IEnumerable<PlaceRow> inUse = _circuits.Where(circuit => !(circuit.Retired <= time))
            .OrderBy(circuit => circuit.Retired ?? DateTimeOffset.MaxValue);
        PlaceRow? found = inUse.FirstOrDefault(circuit => Names.Same(circuit.Name, name))
            ?? inUse.FirstOrDefault(circuit => _formerNames.Exists(old => old.Place == circuit.Id && Names.Same(old.Name, name)));
        return found?.Id;
    }

    /// <returns>Null if it is new, and the board has its <paramref name="most"/> already.</returns>
    public long? FindOrAdd(string name, DateTimeOffset time, int most)
    {
        if (Find(name, time) is { } known)
        {
            return known;
        }

        if (_circuits.Count(circuit => circuit.Retired is null) >= most)
        {
            return null;
        }

        _circuits.Add(Places.AddUndescribed(sql, PlaceKind.Circuit, board, name));
        return _circuits[^1].Id;
    }
}
