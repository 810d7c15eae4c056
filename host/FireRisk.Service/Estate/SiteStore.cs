using FireRisk.Files.Sites.Outlines;
using FireRisk.Risk.Sites;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Estate;

/// <summary>The site at one moment. Version 0 is the empty one of a new installation.</summary>
/// <param name="Revision">Of the site's own limits and time zone.</param>
internal sealed record SiteVersion(long Version, long Stamp, long Revision, Site Site);

/// <summary>Reads the described places from the tables, once for each change.</summary>
internal sealed class SiteStore(Database database)
{
    private SiteVersion _cached = new(0, 0, 0, Site.Empty);

    public SiteVersion Current => database.Read(Read);

    public SiteVersion Read(Sql sql)
    {
        SiteVersion cached = _cached;
        if (cached.Stamp == SiteRow.StampIn(sql))
        {
            return cached;
        }

        if (!sql.InTransaction)
        {
            // It takes several queries, which must agree.
            using Sql snapshot = database.OpenSnapshot();
            return Read(snapshot);
        }

        var row = SiteRow.Read(sql);
        return _cached = new SiteVersion(row.Version, row.Stamp, row.Revision, new SiteTables(sql).Outline.ToSite());
    }

    /// <summary>The places in use, as a site description with their ids.</summary>
    public (long Version, string Yaml) Export()
    {
        using Sql sql = database.OpenSnapshot();
        return (SiteRow.Read(sql).Version, new SiteTables(sql).Outline.ToYaml());
    }

    public PlaceRow? Find(long place) => database.Read(sql => Places.Find(sql, place));

    public IReadOnlyDictionary<long, string> BuildingNames() => database.Read(Places.BuildingNames);

    /// <summary>The id of the building in use that has this name, in any case, or that of the unplaced meters.</summary>
    public long? BuildingNamed(string? name) =>
        Current.Site.BuildingNamed(name?.Trim())?.Id ?? (Names.Same(name, Places.UnassignedName) ? Places.Unassigned : null);
}
