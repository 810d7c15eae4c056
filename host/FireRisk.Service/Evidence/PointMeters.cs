using FireRisk.Service.Estate;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Evidence;

/// <summary>Which meters may have readings at which points, so that a meter's can be found without reading them all.</summary>
internal static class PointMeters
{
    public static void Note(Sql sql, IEnumerable<(long Point, string Meter)> pairs) => sql.ExecuteEach(
        "INSERT INTO point_meters (meter, point_id) VALUES ($1, $2) ON CONFLICT DO NOTHING",
        [.. pairs.Distinct()],
        pair => [pair.Meter, pair.Point]);

    /// <summary>In the order of their ids.</summary>
    public static List<Point> Of(Sql sql, string meter) =>
        Point.Where(sql, "t.id IN (SELECT point_id FROM point_meters WHERE meter = @meter) ORDER BY t.id", new { meter });
}
