using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using FireRisk.Service.Words;

namespace FireRisk.Service.Evidence;

/// <summary>Takes one circuit's line of a schedule back, with the readings that came from it. Alerts follow.</summary>
internal sealed class InspectionLog(Database database, TimeProvider clock)
{
    public void Withdraw(Visitor visitor, long board, long id, string? why) => database.Write(sql =>
    {
        var by = Signature.WithReason(visitor.Name, clock.GetUtcNow(), why);
        visitor.RequireChange(Places.Require(sql, board).BuildingId);
        List<StoredInspection> standing =
            StoredInspection.Where(sql, $"n.board_id = @board AND {StoredInspection.Stands}", new { board });
        StoredInspection wrong = standing.Find(stored => stored.Id == id)
            ?? throw new RefusalException("Those results have been withdrawn already.");
        StoredInspection[] copies = [.. standing.Where(stored => stored.Identity == wrong.Identity)];
        var args = new
        {
            withdrawal = Withdrawal.Record(sql, by),
            ids = copies.Select(copy => copy.Id).ToArray(),
            imports = copies.Select(copy => copy.ImportId).ToArray(),
            board,
            wrong.PlaceId,
            wrong.Time,
        };
        sql.Execute($"UPDATE inspections SET withdrawal_id = @withdrawal WHERE {sql.In("id", "@ids")}", args);
        List<long> points = sql.Query<long>(
            $"""
            UPDATE readings SET withdrawal_id = @withdrawal
            WHERE time = @Time AND {ReadingTable.Stands}
                AND point_id IN (SELECT id FROM points WHERE board_id = @board AND place_id = @PlaceId)
                AND boot_id IN (SELECT id FROM boots WHERE {sql.In("import_id", "@imports")})
            RETURNING point_id
            """,
            args);

        string what = $"The results of {new LocalTime(TimeZoneInfo.Utc, by.Time).Date(wrong.Time)} were withdrawn.";
        PlaceEvent.Log(sql, wrong.PlaceId, by, what);
        Reviews.Restart(sql, [board], by.Time, by.Saying(what));
        PendingPoints.Restart(
            sql, [.. points.Distinct().Select(point => (point, wrong.Time.ToUnixTimeMilliseconds() - 1))], by.Time,
                by.Saying(what));
    });
}
