using FireRisk.Service.Storage;

namespace FireRisk.Service.Estate;

/// <summary>One line of the record of who changed a place, or took back some of its evidence.</summary>
internal sealed record PlaceEvent
{
    /// <summary>As a place's id: the site as a whole.</summary>
    public const long WholeSite = 0;

    private const string OfPlace =
        "FROM place_events e WHERE e.place_id IN (SELECT id FROM places WHERE parent_id = @place UNION ALL SELECT @place)";

    public long PlaceId { get; init; }

    /// <summary>What the place is called now. Null for the site.</summary>
    public string? Place { get; init; }

    public DateTimeOffset Time { get; init; }

    public required string Who { get; init; }

    public required string What { get; init; }

    public string? Why { get; init; }

    public static void Log(Sql sql, long place, Signature by, string what) => sql.Execute(
        "INSERT INTO place_events (place_id, time, who, what, why) VALUES (@place, @Time, @Who, @what, @Why)",
        new { place, by.Time, by.Who, what, by.Why });

    /// <summary>Those of the place and of what is directly within it, latest first.</summary>
    public static List<PlaceEvent> Of(Sql sql, long place, int most = 100, int skip = 0) => sql.Query<PlaceEvent>(
        $"""
        SELECT e.*, (SELECT name FROM places WHERE id = e.place_id) AS place {OfPlace} ORDER BY e.id DESC LIMIT @most OFFSET @skip
        """,
        new { place, most, skip });

    public static int CountOf(Sql sql, long place) => sql.First<int>($"SELECT COUNT(*) {OfPlace}", new { place });
}
