using FireRisk.Files.Measurements;
using FireRisk.Protocol;
using FireRisk.Risk.Sites;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Imports;

/// <summary>What a file holds for one board.</summary>
/// <param name="Added">The readings that the host did not have.</param>
internal sealed record ImportedBoard(
    string Meter, string Building, string Board, bool IsNew, int Circuits, int LoopReadings, int InsulationTests,
    DateTimeOffset First, DateTimeOffset Last, int Added)
{
    public int AlreadyThere => LoopReadings + InsulationTests - Added;
}

/// <param name="Id">By which it can be undone. Null for a preview, and if it held nothing but what meters had sent.</param>
internal sealed record ImportResult(long? Id, IReadOnlyList<ImportedBoard> Boards);

/// <summary>Stores a history, and any boards that it brings, in one transaction; or tells what that would do.</summary>
internal sealed class HistoryImport(Database database, SiteStore sites, ReadingImport store, TimeProvider clock)
{
    /// <param name="building">The building that the file is about; null if its names are meters' ids.</param>
    public ImportResult Preview(ImportFile file, string? building, Visitor visitor) =>
        database.Rehearse(sql => Store(sql, file, building, visitor)) with { Id = null };

    /// <summary>Estimates follow as they do for a meter's readings.</summary>
    public ImportResult Run(ImportFile file, string? building, Visitor visitor) =>
        database.Write(sql => Store(sql, file, building, visitor));

    private ImportResult Store(Sql sql, ImportFile file, string? building, Visitor visitor)
    {
        var finder = new BoardFinder(new SiteEdit(sql, sites, new Signature(visitor.Name, clock.GetUtcNow())), building, visitor);
        List<IGrouping<Destination, Reading>> shares =
            [.. file.Rows.GroupBy(row => finder.Find(file.Name, row), row => row.Reading)];
        finder.Save();
        ImportRun import = store.Begin(sql, Path.GetFileName(file.Name), visitor.Name);
        List<ImportedBoard> boards = shares.ConvertAll(
            share => Store(sql, import, share.Key, [.. share.OrderBy(reading => reading.TimeMs)]));
        return new ImportResult(import.Finish().Id, boards);
    }

    private static ImportedBoard Store(Sql sql, ImportRun import, Destination to, Reading[] readings)
    {
        int added = import.Add(to.Meter, readings);
        (string building, string board) = sql.First<(string, string)>(
            $"""
            SELECT {BoardSql.BuildingName("p")}, {BoardSql.Name("p")} FROM places p WHERE p.id = {BoardSql.OfMeter("@Meter")}
            """,
            to);
        int loops = readings.Count(reading => reading.Kind == ReadingKind.Loop);
        return new ImportedBoard(
            to.Meter, building, board, to.IsNew, readings.DistinctBy(reading => reading.Circuit, Names.Comparer).Count(),
            loops, readings.Length - loops,
            DateTimeOffset.FromUnixTimeMilliseconds(readings[0].TimeMs),
            DateTimeOffset.FromUnixTimeMilliseconds(readings[^1].TimeMs),
            added);
    }
}
