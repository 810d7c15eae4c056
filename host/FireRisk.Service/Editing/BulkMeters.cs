using FireRisk.Files.Sites.Outlines;
using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Editing;

/// <summary>A meter that has just been added, and where it is to be fitted.</summary>
internal sealed record AddedMeter(string Id, string Password, string Building, string Board)
{
    public override string ToString() => Id;
}

/// <summary>
/// Adds a meter to many boards of a building at once. A board keeps the id under which its files were imported.
/// </summary>
internal sealed class BulkMeters(Database database, SiteStore sites, MeterRegistry registry, TimeProvider clock)
{
    public List<Board> Unmetered(Building building) =>
        database.Read(sql => building.Boards.Where(board => Lacks(sql, board.Meter)).ToList());

    /// <param name="boards">Their ids; null for all that have no meter.</param>
    public List<AddedMeter> Add(Visitor visitor, long buildingId, IReadOnlyCollection<long>? boards) => database.Write(sql =>
    {
        visitor.RequireChange(buildingId);
        var edit = new SiteEdit(sql, sites, new Signature(visitor.Name, clock.GetUtcNow()));
        PlaceOutline building = edit.Find(buildingId) ?? throw new RefusalException("There is no such building.");
        PlaceOutline[] chosen =
            [.. building.ChildrenInUse.Where(board => boards?.Contains(board.Id) != false && Lacks(sql, board.Meter))];
        if (chosen.Length == 0)
        {
            throw new RefusalException(boards is { Count: 0 }
                ? "Choose at least one board."
                : "These boards have their meters already.");
        }

        HashSet<string> taken =
            new(sql.Query<string>("SELECT id FROM meters UNION SELECT meter FROM placements"), Names.Comparer);
        foreach (PlaceOutline board in chosen)
        {
            taken.Add(board.Meter ??= MeterIds.Free($"{building.Name} {board.Name}", taken));
        }

        edit.Save();
        return registry.Add(sql, [.. chosen.Select(board => board.Meter!)])
            .Zip(chosen, (login, board) => new AddedMeter(login.Id, login.Password, building.Name, board.Name)).ToList();
    });

    private static bool Lacks(Sql sql, string? meter) =>
        meter is null || MeterRegistry.Find(sql, meter) is null or { CanSend: false, Revoked: null };
}
