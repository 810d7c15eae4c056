using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Editing;

/// <summary>Tells the layers above which points and boards a change of the site has put out of date.</summary>
/// <param name="everywhere">Whether the site's own limits have changed.</param>
internal sealed class SiteAnnouncement(Sql sql, Signature by, List<(PlaceRow? Before, PlaceRow After)> places, bool everywhere)
{
    private readonly long[] _buildings =
    [
        .. places.Select(place => place.After.BuildingId)
            .Union(places.Select(place => place.Before?.BuildingId ?? place.After.BuildingId)),
    ];

    private string Concerned => everywhere ? "TRUE" : sql.In("b.building_id", "@buildings");

    public void Make(Site before, Site after)
    {
        List<Point> rejudged = Point.Where(sql, Concerned, new { buildings = _buildings })
            .FindAll(point => PointLimits.Of(before, point) != PointLimits.Of(after, point));
        PendingPoints.Restart(
            sql, rejudged.ConvertAll(point => (point.Id, PendingPoints.Onward)), by.Time, by.Saying("Its limits were changed."));

        // Findings name a board's neighbours and rest on how they feed each other, so the whole building is looked at again.
        List<long> boards = sql.Query<long>(
            $"""
            SELECT id FROM places b
            WHERE {Concerned} AND merged_into IS NULL AND (kind = 2 OR id IN (SELECT board_id FROM reviews))
            """,
            new { buildings = _buildings });
        Reviews.Want(sql, boards, by.Time);

        HashSet<long> listed = [.. boards];
        IEnumerable<PlaceRow> changed = places.Select(place => place.After);
        Reviews.Want(sql, changed.SelectMany(Boards).Where(listed.Contains), by.Time, urgent: true);
        IEnumerable<PlaceRow> retired = changed.Where(place => place.Retired == by.Time);
        Reviews.Restart(sql, retired.SelectMany(Boards).Where(listed.Contains), by.Time, by.Saying("The place was retired."));
    }

    private static long[] Boards(PlaceRow place) => [place.Id, place.ParentId];
}
