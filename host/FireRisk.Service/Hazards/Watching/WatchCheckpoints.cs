using FireRisk.Risk.Watching;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Hazards.Watching;

/// <summary>
/// A unit's saved watches: one from a few minutes ago, and one from each midnight whose later samples are still kept. A late
/// sample is taken in by going back to the last one before it, so the order of arrival does not matter.
/// </summary>
internal static class WatchCheckpoints
{
    /// <summary>The watch to go on from, and the time from which it needs samples.</summary>
    public static (BuildingWatch Watch, long UntilMs) Load(Sql sql, WatchUnit unit)
    {
        List<long> times = sql.Query<long>(
            "SELECT until_ms FROM watch_checkpoints WHERE unit_id = @Id ORDER BY until_ms DESC", new { unit.Id });
        if (times.Count == 0)
        {
            return (new BuildingWatch(unit.Points, unit.Settings), 0);
        }

        // Samples from before the oldest checkpoint come too late: their neighbours' have been deleted.
        long pendingMs = Math.Max(unit.Sampled.Min(place => place.PendingMs) ?? long.MaxValue, times[^1]);
        foreach (long untilMs in times.Where(time => time <= pendingMs))
        {
            try
            {
                return (BuildingWatch.Restore(State(sql, unit, untilMs), unit.Points, unit.Settings), untilMs);
            }
            catch (InvalidDataException) when (untilMs != times[^1])
            {
                // An earlier one serves as well.
            }
        }

        throw new InvalidDataException("No saved state of the building's watch can be read.");
    }

    /// <summary>Drops those that a late sample has made wrong.</summary>
    public static void ForgetAfter(Sql sql, WatchUnit unit, long untilMs) => sql.Execute(
        "DELETE FROM watch_checkpoints WHERE unit_id = @Id AND until_ms > @untilMs", new { unit.Id, untilMs });

    /// <param name="keptSince">Samples that arrived after this are still stored.</param>
    public static void Save(Sql sql, WatchUnit unit, long untilMs, byte[] state, DateTimeOffset keptSince)
    {
        // While even the first samples are kept, so is every midnight back to the empty watch at time 0.
        long oldestMs = unit.Sampled.Min(place => place.Began) > keptSince ? 0 : keptSince.ToUnixTimeMilliseconds();
        sql.Execute(
            """
            DELETE FROM watch_checkpoints WHERE unit_id = @Id AND (until_ms % @day <> 0 OR until_ms < @oldestMs);
            INSERT INTO watch_checkpoints (unit_id, until_ms, state) VALUES (@Id, @untilMs, @state)
            ON CONFLICT (unit_id, until_ms) DO UPDATE SET state = @state
            """,
            new { unit.Id, untilMs, state, oldestMs, day = Ms.Day });
    }

    private static byte[] State(Sql sql, WatchUnit unit, long untilMs) => sql.First<byte[]>(
        "SELECT state FROM watch_checkpoints WHERE unit_id = @Id AND until_ms = @untilMs", new { unit.Id, untilMs })!;
}
