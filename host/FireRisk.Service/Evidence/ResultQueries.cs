using FireRisk.Protocol;
using FireRisk.Service.Estate;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Evidence;

/// <summary>One stored reading, with its circuit and its source, and who withdrew it if anybody has.</summary>
internal sealed record ListedResult(StoredReading Stored, Point Point, Withdrawal? Withdrawal);

/// <summary>A board's single results, so that a wrong one can be found.</summary>
internal sealed class ResultQueries(Database database)
{
    public List<Point> Points(long board) =>
        database.Read(sql => Point.Where(sql, "t.board_id = @board ORDER BY t.id", new { board }));

    /// <summary>Latest first, and the withdrawn ones among them.</summary>
    public Listing<ListedResult> List(List<Point> points, ReadingKind kind, DateTimeOffset? until, int skip, int take) =>
        database.Read(sql =>
        {
            Dictionary<long, Point> byId = points.ToDictionary(point => point.Id);
            string which = $"{sql.In("point_id", "@ids")} AND kind = {kind:D} AND time < @end";
            var args = new { ids = byId.Keys.ToArray(), end = until?.ToUnixTimeMilliseconds() ?? long.MaxValue, skip, take };
            List<StoredReading> page =
            [
                .. ReadingTable.SelectEvenWithdrawn(
                    sql, $"{which} ORDER BY time DESC, boot_id, seq LIMIT @take OFFSET @skip", args),
            ];
            return new Listing<ListedResult>(
                Source.FillIn(sql, page).ConvertAll(
                    stored => new ListedResult(stored, byId[stored.PointId], Withdrawal.Find(sql, stored.WithdrawalId))),
                sql.First<int>($"SELECT COUNT(*) FROM readings WHERE {which}", args));
        });
}
