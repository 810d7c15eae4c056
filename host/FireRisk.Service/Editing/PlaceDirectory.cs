using FireRisk.Service.Estate;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Editing;

/// <summary>
/// Places as they are stored, for the forms that change them: with revisions, without defaults, and retired too.
/// </summary>
internal sealed class PlaceDirectory(Database database)
{
    public SiteRow Site => database.Read(SiteRow.Read);

    /// <summary>The place's building, and each place from there down to it. Empty if it is in no building.</summary>
    public List<PlaceRow> PathTo(long id) => database.Read(sql =>
    {
        List<PlaceRow> path = [];
        for (PlaceRow? place = Places.Find(sql, id); place is { IsProvisional: false }; place = Places.Find(sql, place.ParentId))
        {
            path.Insert(0, place);
        }

        return path;
    });

    public List<PlaceRow> Within(long parent) => database.Read(sql => Places.Within(sql, parent));

    public List<PlaceRow> RetiredBuildings() => database.Read(sql => sql.Query<PlaceRow>(
        "SELECT * FROM places WHERE parent_id = 0 AND kind = 1 AND retired IS NOT NULL ORDER BY retired DESC, id"));

    /// <inheritdoc cref="PlaceEvent.Of"/>
    public List<PlaceEvent> Record(long place, int most, int skip = 0) =>
        database.Read(sql => PlaceEvent.Of(sql, place, most, skip));

    public int RecordLength(long place) => database.Read(sql => PlaceEvent.CountOf(sql, place));
}
