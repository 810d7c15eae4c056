using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using FireRisk.Files;
using FireRisk.Files.Sites.Outlines;
using FireRisk.Protocol;
using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Imports;

/// <summary>Stores one import's rows, board by board: their circuits, their readings and their inspections.</summary>
internal sealed class BoardImport(Sql sql, ImportRun run, Spellings spellings, string file, Signature by)
{
    private readonly PointFinder _points = new(sql);
    private readonly List<StoredInspection> _inspections = [];
    private readonly List<long> _addedCircuits = [];
    private readonly HashSet<long> _undone = AddedPlaces.RetiredByUndoing(sql);

    public ImportedBoard Store(Destination to, ImportRow[] rows)
    {
        MeterRegistry.Introduce(sql, [to.Meter], by.Time);
        PlaceRow board = Places.Require(sql, Placements.BoardOf(sql, to.Meter)!.Value);
        (string building, string name) = sql.First<(string, string)>(
            $"SELECT {BoardSql.BuildingName("p")}, {BoardSql.Name("p")} FROM places p WHERE p.id = @Id", new { board.Id });
        Dictionary<string, string> circuits = NameCircuits(board, name, rows, out List<string> fresh);
        foreach (ImportRow row in rows)
        {
            row.Readings.ToList().ForEach(reading => reading.Circuit = circuits[row.Circuit]);
        }

        // In the order of the file, which is that of the board's ways.
        foreach (ImportRow first in rows.DistinctBy(row => circuits[row.Circuit]))
        {
            long place = _points.PlaceOf(board.Id, circuits[first.Circuit], first.Time)!.Value.Place;
            _addedCircuits.AddRange(fresh.Contains(circuits[first.Circuit]) ? [place] : []);
        }

        Reading[] readings = [.. rows.SelectMany(row => row.Readings).OrderBy(reading => reading.TimeMs)];
        int added = run.Add(to.Meter, readings) + AddInspections(board.Id, rows, circuits);
        int loops = readings.Count(reading => reading.Kind == ReadingKind.Loop);
        int loads = readings.Count(reading => reading.Kind == ReadingKind.Load);
        return new ImportedBoard(
            to.Meter, building, name, to.IsNew, circuits.Values.Distinct().Count(), loops, readings.Length - loops - loads,
            rows.Count(row => row.HasMore), rows.Min(row => row.Time), rows.Max(row => row.Time), added)
        {
            LoadReadings = loads,
            BoardId = board.Id,
            BuildingId = board.BuildingId,
        };
    }

    /// <summary>Once it is known that the import is no repeat of an earlier one.</summary>
    public void Keep()
    {
        StoredInspection.Add(sql, _inspections);
        AddedPlaces.Record(sql, run.Id, _addedCircuits);
        Reviews.Restart(sql, _inspections.Select(inspection => inspection.BoardId), by.Time);
    }

    private static long Hash(StoredInspection inspection) => BinaryPrimitives.ReadInt64LittleEndian(SHA256.HashData(
        Encoding.UTF8.GetBytes($"{inspection.PlaceId} {inspection.Time.ToUnixTimeMilliseconds()} {inspection.Results}")));

    private Dictionary<string, string> NameCircuits(PlaceRow board, string boardName, ImportRow[] rows, out List<string> fresh)
    {
        long owner = board.Kind == PlaceKind.Circuit ? board.ParentId : board.Id;
        Revive(owner, rows);
        List<string> known =
            [Reading.MainCircuit, .. Places.Within(sql, owner).Where(one => one.Retired is null).Select(one => one.Name)];
        var stored = new CircuitNames(sql, Places.Require(sql, owner));
        Dictionary<string, string> names = [];
        fresh = [];
        foreach (ImportRow row in rows.DistinctBy(row => row.Circuit))
        {
            string name = names[row.Circuit] = spellings.Of(row.Circuit, known);
            if (known.Contains(name) || stored.Find(name, row.Time) is not null)
            {
                continue;
            }

            if (known.Count > PointFinder.MostCircuits)
            {
                throw new InputException(file, row.Line,
                    $"{boardName} would have more than {PointFinder.MostCircuits} circuits. Is their column the right one?");
            }

            spellings.Adding("circuit", name, boardName, known);
            known.Add(name);
            fresh.Add(name);
        }

        return names;
    }

    // A circuit that was retired with its undone import would take these rows, which are from its own time, and hide them.
    private void Revive(long board, ImportRow[] rows)
    {
        List<PlaceRow> circuits = Places.Within(sql, board);
        foreach (PlaceRow circuit in circuits.Where(circuit => _undone.Contains(circuit.Id)))
        {
            bool named = rows.Any(row => Names.Same(row.Circuit, circuit.Name));
            if (named && !circuits.Exists(other => other.Retired is null && Names.Same(other.Name, circuit.Name)))
            {
                sql.Execute("UPDATE places SET retired = NULL, revision = revision + 1 WHERE id = @Id", new { circuit.Id });
                _addedCircuits.Add(circuit.Id);
            }
        }
    }

    // One that somebody has withdrawn by itself stays so, as its readings do.
    private int AddInspections(long board, ImportRow[] rows, Dictionary<string, string> circuits)
    {
        ILookup<(long, DateTimeOffset, string, DateTimeOffset?), StoredInspection> known = StoredInspection.Where(
                sql,
                "n.board_id IN (@board, (SELECT parent_id FROM places WHERE id = @board))"
                    + " AND n.import_id IN (SELECT id FROM imports WHERE withdrawal_id IS NULL)",
                new { board })
            .ToLookup(stored => stored.Identity);
        int added = 0;
        foreach (ImportRow row in rows.Where(row => row.Inspection is not null))
        {
            (long from, long place) = _points.PlaceOf(board, circuits[row.Circuit], row.Time)!.Value;
            _points.PointAt(from, place, phase: 0);
            var inspection = StoredInspection.Of(row.Inspection!, from, place, run.Id);
            bool isNew = !known.Contains(inspection.Identity);
            int counted = row.HasMore ? 1 : 0;
            if (known[inspection.Identity].All(old => old.WithdrawalId is null))
            {
                _inspections.Add(inspection);
            }

            added += isNew ? counted : 0;
            run.Count(from, offered: counted, added: isNew ? counted : 0, Hash(inspection));
        }

        return added;
    }
}
