using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Hazards.Tracking;

/// <summary>A point, its limits, and the hazards' states there. Before its first estimate it has none.</summary>
internal sealed class TrackedPoint(Point point, PointLimits limits, byte[]? packed, string? failure)
{
    private readonly Dictionary<string, byte[]> _saved = Track.Unpack(packed);
    private readonly Dictionary<string, Track?> _restored = [];

    public Point Point => point;

    public PointLimits Limits => limits;

    public bool HasBeenEstimated => packed is not null;

    /// <summary>Why its last estimate failed. Its states are then from before that.</summary>
    public string? Failure => failure;

    /// <param name="condition">On points t, their places p and their boards b.</param>
    public static List<TrackedPoint> Where(Sql sql, Site site, string condition, object? args = null) =>
        sql.Query<Point, State?, TrackedPoint>(
        $"""
        SELECT {Point.Columns}, s.point_id, s.tracks, s.failure
        FROM {Point.Tables} LEFT JOIN point_states s ON s.point_id = t.id WHERE {condition}
        """,
        (found, state) => new TrackedPoint(found, PointLimits.Of(site, found), state?.Tracks, state?.Failure),
        args,
        secondFrom: "point_id");

    public Track? TrackOf(TrackedHazard hazard)
    {
        if (!_restored.TryGetValue(hazard.Name, out Track? track))
        {
            track = _restored[hazard.Name] = Track.Restore(hazard, point.Id, limits, _saved.GetValueOrDefault(hazard.Name));
        }

        return track;
    }

    private sealed class State
    {
        public long PointId { get; init; }

        public byte[]? Tracks { get; init; }

        public string? Failure { get; init; }
    }
}
