using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Imports;

/// <summary>What a file holds for one board.</summary>
/// <param name="Inspections">Rows with results beyond an insulation test and a loop reading.</param>
/// <param name="Added">Of all three, those that the host did not have.</param>
internal sealed record ImportedBoard(
    string Meter, string Building, string Board, bool IsNew, int Circuits, int LoopReadings, int InsulationTests, int Inspections,
    DateTimeOffset First, DateTimeOffset Last, int Added)
{
    /// <summary>Only a log of samples gives these.</summary>
    public int LoadReadings { get; init; }

    public long BoardId { get; init; }

    public long BuildingId { get; init; }

    public int AlreadyThere => LoopReadings + InsulationTests + Inspections + LoadReadings - Added;
}

/// <param name="Id">By which it can be undone. Null for a preview, and if it held nothing but what meters had sent.</param>
internal sealed record ImportResult(long? Id, IReadOnlyList<ImportedBoard> Boards)
{
    public IReadOnlyList<NewPlace> NewPlaces { get; init; } = [];
}

/// <summary>Stores a file, and the places that it brings, in one transaction; tells what that would do; or undoes it.</summary>
internal sealed class HistoryImport(Database database, SiteStore sites, ReadingImport store, TimeProvider clock)
{
    /// <param name="building">The building of rows that name none; null if their names are meters' ids.</param>
    public ImportResult Preview(ImportFile file, string? building, Visitor visitor) =>
        database.Rehearse(sql => Store(sql, file, building, visitor)) with { Id = null };

    /// <summary>Estimates follow as they do for a meter's readings.</summary>
    public ImportResult Run(ImportFile file, string? building, Visitor visitor) =>
        database.Write(sql => Store(sql, file, building, visitor));

    /// <returns>How many readings were withdrawn.</returns>
    public long Undo(Visitor visitor, long id, string? why) => database.Write(sql =>
    {
        var by = Signature.WithReason(visitor.Name, clock.GetUtcNow(), why);
        long withdrawn = ImportLog.Undo(sql, visitor, id, by);
        AddedPlaces.RetireEmpty(new SiteEdit(sql, sites, by.Saying("The import that added it was undone.")));
        return withdrawn;
    });

    private ImportResult Store(Sql sql, ImportFile file, string? building, Visitor visitor)
    {
        var by = new Signature(visitor.Name, clock.GetUtcNow());
        var spellings = new Spellings(file);
        var finder = new BoardFinder(new SiteEdit(sql, sites, by), file, spellings, building, visitor);
        List<IGrouping<Destination, ImportRow>> shares = [.. file.Rows.GroupBy(finder.Find)];
        finder.Save();

        ImportRun run = store.Begin(sql, Path.GetFileName(file.Name), visitor.Name);
        var boards = new BoardImport(sql, run, spellings, file.Name, by);
        List<ImportedBoard> stored = shares.ConvertAll(share => boards.Store(share.Key, [.. share]));
        long? id = run.Finish().Id;
        if (id == run.Id)
        {
            boards.Keep();
            AddedPlaces.Record(sql, run.Id, finder.Added.Select(place => place.Id));
        }

        return new ImportResult(id, stored) { NewPlaces = spellings.New };
    }
}
