using FireRisk.Files.Sites.Outlines;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Imports;

/// <summary>
/// The places that imports have added, so that a file which was uploaded by mistake leaves no empty boards behind.
/// </summary>
internal static class AddedPlaces
{
    public static void Record(Sql sql, long import, IEnumerable<long> places) => sql.ExecuteEach(
        "INSERT INTO import_places (import_id, place_id) VALUES ($1, $2) ON CONFLICT DO NOTHING", [.. places], place =>
            [import, place]);

    public static HashSet<long> RetiredByUndoing(Sql sql) =>
    [
        .. sql.Query<long>(
            "SELECT p.id FROM import_places x JOIN places p ON p.id = x.place_id JOIN withdrawals w ON w.time = p.retired"),
    ];

    /// <summary>Of what undone imports added, retires whatever holds no evidence and has not been described since.</summary>
    public static void RetireEmpty(SiteEdit edit)
    {
        HashSet<long> empty =
        [
            .. edit.Sql.Query<long>(
                $"""
                SELECT x.place_id FROM import_places x JOIN imports u ON u.id = x.import_id JOIN places p ON p.id = x.place_id
                WHERE u.withdrawal_id IS NOT NULL AND p.retired IS NULL
                    AND NOT EXISTS (SELECT 1 FROM points t JOIN readings r ON r.point_id = t.id
                        WHERE t.place_id = x.place_id AND r.withdrawal_id IS NULL)
                    AND NOT EXISTS (SELECT 1 FROM inspections n
                        WHERE n.board_id IN (p.id, p.parent_id) AND n.place_id = x.place_id AND {StoredInspection.Stands})
                    AND NOT EXISTS (SELECT 1 FROM visits v WHERE v.place_id = x.place_id AND v.withdrawal_id IS NULL)
                """),
        ];

        // What is within a place comes first.
        PlaceOutline[] places = [.. edit.Site.All().Reverse().Where(place => empty.Contains(place.Id))];
        foreach (PlaceOutline place in places.Where(place => place.Keys.Count == 0 && !place.ChildrenInUse.Any()))
        {
            if (place.Meter is null || MeterRegistry.Find(edit.Sql, place.Meter) is { CanSend: false, Revoked: null })
            {
                edit.Retire(place);
            }
        }

        if (places.Any(place => place.Retired is not null))
        {
            edit.Save();
        }
    }
}
