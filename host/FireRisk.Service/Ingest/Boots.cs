using System.Data.Common;
using FireRisk.Service.Estate;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Ingest;

/// <summary>Keeps <see cref="Boot"/>s, and dates stored readings again when more has become known of one.</summary>
internal static class Boots
{
    public const string Columns =
        "id, most_seq, latest_start, status_start, least_clock_start, most_clock_start, doubted_start, dated_start, uptime_ms";

    /// <summary>
    /// Each batch of a backlog betters the start, so it is dated again only once that has been still for this long.
    /// </summary>
    private static readonly TimeSpan RedatingDelay = TimeSpan.FromSeconds(1);

    public static Boot Read(DbDataReader row)
    {
        return new Boot
        {
            Id = row.GetInt64(0),
            MostSeq = row.GetInt64(1),
            LatestStart = Known(2),
            StatusStart = Known(3),
            LeastClockStart = Known(4),
            MostClockStart = Known(5),
            DoubtedStart = Known(6),
            DatedStart = Known(7),
            UptimeMs = row.GetInt64(8),
        };

        long? Known(int column) => row.IsDBNull(column) ? null : row.GetInt64(column);
    }

    public static void Save(Sql sql, IReadOnlyList<Boot> boots, DateTimeOffset now)
    {
        sql.ExecuteEach(
            """
            UPDATE boots SET most_seq = $2, latest_start = $3, status_start = $4, least_clock_start = $5, most_clock_start = $6,
                doubted_start = $7, dated_start = $8, uptime_ms = $9
            WHERE id = $1
            """,
            boots,
            boot =>
            [
                boot.Id, boot.MostSeq, boot.LatestStart, boot.StatusStart, boot.LeastClockStart, boot.MostClockStart,
                boot.DoubtedStart, boot.DatedStart, boot.UptimeMs,
            ]);
        foreach (Boot boot in boots.Where(boot => boot.NeedsRedating))
        {
            string unlessWaiting = boot.IsMoving ? "" : "AND redate_at IS NULL";
            sql.Execute(
                $"UPDATE boots SET redate_at = @due WHERE id = @Id {unlessWaiting}", new { boot.Id, due = now + RedatingDelay });
        }
    }

    /// <summary>Dates one boot that is due by <paramref name="due"/> again.</summary>
    /// <returns>False if none was.</returns>
    public static bool RedateOne(Sql sql, DateTimeOffset due, DateTimeOffset now)
    {
        List<Boot> boots = sql.Query<Boot>($"SELECT {Columns} FROM boots WHERE redate_at <= @due LIMIT 1", new { due });
        boots.ForEach(boot => Redate(sql, boot, now));
        return boots.Count > 0;
    }

    public static void Redate(Sql sql, Boot boot, DateTimeOffset now)
    {
        const string OwnTime = "CASE WHEN time_estimated = 0 THEN time ELSE meter_time END";
        string believed =
            $"COALESCE({OwnTime}, 0) >= {Boot.EarliestClockMs} AND {OwnTime} - uptime_ms BETWEEN @Earliest AND @Latest";
        var credible = new { boot.Id, boot.Credible.Earliest, boot.Credible.Latest };
        (boot.LeastClockStart, boot.MostClockStart) = sql.First<(long?, long?)>(
            $"""
            SELECT MIN({OwnTime} - uptime_ms), MAX({OwnTime} - uptime_ms) FROM readings WHERE boot_id = @Id AND {believed}
            """,
            credible);
        var args = new { boot.Id, boot.BestStart, boot.Credible.Earliest, boot.Credible.Latest };
        List<(long Point, long Time, long Uptime)> points = sql.Query<(long, long, long)>(
            $"""
            SELECT point_id, MIN(time), MIN(uptime_ms) FROM readings
            WHERE boot_id = @Id AND (time_estimated = 1 OR NOT ({believed})) GROUP BY point_id
            """,
            args);
        sql.Execute(
            $"""
            UPDATE readings SET time = meter_time, meter_time = NULL, time_estimated = 0
            WHERE boot_id = @Id AND time_estimated = 1 AND {believed};
            UPDATE readings SET meter_time = {OwnTime}, time = @BestStart + uptime_ms, time_estimated = 1
            WHERE boot_id = @Id AND NOT ({believed});
            UPDATE boots SET redate_at = NULL WHERE id = @Id
            """,
            args);
        boot.DatedStart = boot.BestStart;
        boot.DoubtedStart = sql.First<long?>(
            $"""
            SELECT MAX(meter_time - uptime_ms) FROM readings WHERE boot_id = @Id AND meter_time >= {Boot.EarliestClockMs}
            """,
            args);
        Save(sql, [boot], now);

        // One millisecond early, so that it is never taken for a mere tie.
        PendingPoints.Restart(sql, points.ConvertAll(p => (p.Point, Math.Min(p.Time, boot.BestStart + p.Uptime) - 1)), now);
    }
}
