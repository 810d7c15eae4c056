using FireRisk.Service.Storage;

namespace FireRisk.Service.Estate;

/// <summary>What holds for the whole site. Version 0 is the empty one of a new installation.</summary>
internal sealed record SiteRow
{
    public long Version { get; init; }

    public long Stamp { get; init; }

    public long Revision { get; init; }

    public string Description { get; init; } = PlaceRow.Nothing;

    public string Comments { get; init; } = PlaceRow.Nothing;

    public static SiteRow Read(Sql sql) => sql.First<SiteRow>("SELECT * FROM site") ?? new SiteRow();

    public static long StampIn(Sql sql) => sql.First<long?>("SELECT stamp FROM site") ?? 0;

    public void SaveAsNextVersion(Sql sql) => sql.Execute(
        """
        INSERT INTO site (id, version, stamp, revision, description, comments)
        VALUES (1, @Version, @Stamp, @Revision, @Description, @Comments)
        ON CONFLICT (id) DO UPDATE
        SET version = @Version, stamp = @Stamp, revision = @Revision, description = @Description, comments = @Comments
        """,
        this with { Version = Version + 1, Stamp = Random.Shared.NextInt64(1, long.MaxValue) });
}
