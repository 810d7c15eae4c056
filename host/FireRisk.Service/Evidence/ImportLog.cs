using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Evidence;

/// <summary>One import, as the list of them shows it.</summary>
internal sealed record ImportRecord
{
    public long Id { get; init; }

    /// <summary>Null, like <see cref="Who"/>, for all that release 0.1.0 imported for one meter.</summary>
    public DateTimeOffset? Time { get; init; }

    public string? Who { get; init; }

    public required string File { get; init; }

    public long Added { get; init; }

    public long? WithdrawalId { get; init; }
}

/// <summary>The imports, and undoing them. One that reached into somebody else's building is not theirs to see or undo.</summary>
internal sealed class ImportLog(Database database)
{
    /// <summary>Latest first.</summary>
    public Listing<(ImportRecord Import, Withdrawal? Undone)> List(Visitor visitor, int skip = 0, int take = 50) =>
        database.Read(sql =>
        {
            string from = $"FROM imports i {Sql.Where(Within(sql, visitor))}";
            var args = new { buildings = visitor.Buildings?.ToArray(), skip, take };
            List<ImportRecord> imports = sql.Query<ImportRecord>(
                $"SELECT * {from} ORDER BY id DESC LIMIT @take OFFSET @skip", args);
            return new Listing<(ImportRecord, Withdrawal?)>(
                imports.ConvertAll(import => (import, Withdrawal.Find(sql, import.WithdrawalId))),
                sql.First<int>($"SELECT COUNT(*) {from}", args));
        });

    /// <summary>Withdraws what the import holds, apart from what another import that stands holds too.</summary>
    /// <returns>How many readings were withdrawn.</returns>
    public static long Undo(Sql sql, Visitor visitor, long id, Signature by)
    {
        ImportRecord import = Require(sql, visitor, id);
        if (Withdrawal.Find(sql, import.WithdrawalId) is { } earlier)
        {
            throw new RefusalException($"Import {id} has been undone already, by {earlier.Who}.");
        }

        var args = new { id, withdrawal = Withdrawal.Record(sql, by, id) };
        sql.Execute("UPDATE imports SET withdrawal_id = @withdrawal WHERE id = @id", args);
        List<(long Point, long Time)> withdrawn =
        [
            .. Withdraw(sql, "boot_id IN (SELECT id FROM boots WHERE import_id = @id AND import_id <> 0)", args),
            .. Withdraw(sql, "(boot_id, seq) IN (SELECT boot_id, seq FROM import_repeats WHERE import_id = @id)", args),
        ];
        string what = $"The import of {import.File} was undone.";
        List<long> boards = sql.Query<long>("SELECT board_id FROM import_boards WHERE import_id = @id", args);
        boards.ForEach(board => PlaceEvent.Log(sql, board, by, what));
        Reviews.Restart(sql, boards, by.Time, by.Saying(what));
        PendingPoints.Restart(
            sql,
            [.. withdrawn.GroupBy(row => row.Point).Select(point => (point.Key, point.Min(row => row.Time) - 1))],
            by.Time,
            by.Saying(what));
        return withdrawn.Count;
    }

    /// <summary>The first few boards that it reached, and how many it did.</summary>
    public Listing<(long Id, string Name)> BoardsOf(long import, int most) => database.Read(sql =>
    {
        const string From = "FROM import_boards x JOIN places p ON p.id = x.board_id WHERE x.import_id = @import";
        string name = $"{BoardSql.Name("p")} || ', ' || {BoardSql.BuildingName("p")}";
        return new Listing<(long, string)>(
            sql.Query<(long, string)>($"SELECT p.id, {name} {From} ORDER BY p.id LIMIT @most", new { import, most }),
            sql.First<int>($"SELECT COUNT(*) {From}", new { import }));
    });

    private static List<(long, long)> Withdraw(Sql sql, string held, object args) => sql.Query<(long, long)>(
        $"""
        UPDATE readings SET withdrawal_id = @withdrawal
        WHERE {held} AND {ReadingTable.Stands}
            AND NOT EXISTS (SELECT 1 FROM boots b JOIN imports i ON i.id = b.import_id
                WHERE b.id = readings.boot_id AND i.withdrawal_id IS NULL)
            AND NOT EXISTS (SELECT 1 FROM import_repeats r JOIN imports i ON i.id = r.import_id
                WHERE r.boot_id = readings.boot_id AND r.seq = readings.seq AND i.withdrawal_id IS NULL)
        RETURNING point_id, time
        """,
        args);

    private static ImportRecord Require(Sql sql, Visitor visitor, long id)
    {
        ImportRecord? import = sql.First<ImportRecord>(
            $"SELECT * FROM imports i {Sql.Where("id = @id", Within(sql, visitor))}",
            new { id, buildings = visitor.Buildings?.ToArray() });
        return visitor.Role >= Role.Manager && import is not null
            ? import
            : throw new RefusalException($"There is no import {id}.");
    }

    private static string? Within(Sql sql, Visitor visitor) => visitor.Buildings is null ? null : $"""
        NOT EXISTS (SELECT 1 FROM import_boards x JOIN places p ON p.id = x.board_id
            WHERE x.import_id = i.id AND NOT ({sql.In("p.building_id", "@buildings")}))
        """;
}
