using FireRisk.Service.Storage;

namespace FireRisk.Service.Hazards.Tracking;

/// <summary>One day of one method's loop readings: the median, the 10 and 90 % points, and the median excess.</summary>
internal readonly record struct LoopDayRow(
    long Point, bool Passive, long Day, long TimeMs, double Ohm, double Low, double High, double Excess);

internal readonly record struct EpisodeRow(long Point, EpisodeKind Kind, long BeganMs, long EndedMs, long DurationMs);

/// <summary>The rows that trackers produce besides their own state, so that pages never have to read a long history.</summary>
internal sealed class RollUps
{
    public List<LoopDayRow> Days { get; } = [];

    public List<EpisodeRow> Episodes { get; } = [];

    public List<(long Point, string Hazard, long TimeMs, byte[] Track)> Checkpoints { get; } = [];

    public static void ForgetDays(Sql sql, long point, long afterMs) => sql.Execute(
        """
        DELETE FROM loop_days WHERE point_id = @point AND passive IN (0, 1) AND day >= @day
        """,
        new { point, day = LoopDay.Of(afterMs) });

    public static void ForgetEpisodes(Sql sql, long point, long afterMs, params EpisodeKind[] kinds) => sql.Execute(
        $"DELETE FROM episodes WHERE point_id = @point AND {sql.In("kind", "@kinds")} AND ended > @afterMs",
        new { point, afterMs, kinds = Array.ConvertAll(kinds, kind => (long)kind) });

    public static void ForgetPoint(Sql sql, long point) => sql.Execute(
        """
        DELETE FROM point_states WHERE point_id = @point;
        DELETE FROM checkpoints WHERE point_id = @point;
        DELETE FROM loop_days WHERE point_id = @point;
        DELETE FROM episodes WHERE point_id = @point
        """,
        new { point });

    public static void Save(Sql sql, IReadOnlyList<RollUps> all)
    {
        sql.ExecuteEach(
            """
            INSERT INTO loop_days (point_id, passive, day, time, ohm, low_ohm, high_ohm, excess_ohm)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
            ON CONFLICT (point_id, passive, day) DO UPDATE SET time = $4, ohm = $5, low_ohm = $6, high_ohm = $7, excess_ohm = $8
            """,
            [.. all.SelectMany(some => some.Days)],
            day => [day.Point, day.Passive ? 1L : 0L, day.Day, day.TimeMs, day.Ohm, day.Low, day.High, day.Excess]);
        sql.ExecuteEach(
            """
            INSERT INTO episodes (point_id, kind, began, ended, duration_ms) VALUES ($1, $2, $3, $4, $5)
            ON CONFLICT (point_id, kind, began) DO UPDATE SET ended = $4, duration_ms = $5
            """,
            [.. all.SelectMany(some => some.Episodes)],
            episode => [episode.Point, (long)episode.Kind, episode.BeganMs, episode.EndedMs, episode.DurationMs]);
        sql.ExecuteEach(
            """
            INSERT INTO checkpoints (point_id, hazard, time, track) VALUES ($1, $2, $3, $4)
            ON CONFLICT (point_id, hazard, time) DO UPDATE SET track = $4
            """,
            [.. all.SelectMany(some => some.Checkpoints)],
            checkpoint => [checkpoint.Point, checkpoint.Hazard, checkpoint.TimeMs, checkpoint.Track]);
    }
}
