using System.Text;
using FireRisk.Service.Estate;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Ingest;

/// <summary>A message that could not be used, and why.</summary>
internal sealed record SetAsideMessage
{
    private const int ExcerptBytes = 300;

    public required string Meter { get; init; }

    public DateTimeOffset Time { get; init; }

    public required string Channel { get; init; }

    public required string Reason { get; init; }

    /// <summary>As it arrived, up to the size limit of a message.</summary>
    public required byte[] Payload { get; init; }

    public string Excerpt => string.Concat(
        Encoding.UTF8.GetString(Payload, 0, Math.Min(Payload.Length, ExcerptBytes)).Select(c => char.IsControl(c) ? ' ' : c));
}

internal sealed class SetAsideQueries(Database database)
{
    /// <summary>How many readings of each kind that this host does not know are kept for a later one.</summary>
    public IReadOnlyList<(string Kind, long Count)> UnknownKinds(string meter) => database.Read(sql => sql.Query<(string, long)>(
        "SELECT kind, COUNT(*) FROM unknown_readings WHERE meter = @meter GROUP BY kind ORDER BY kind", new { meter }));

    /// <summary>Latest first. Null means any building, or any meter.</summary>
    public Listing<SetAsideMessage> List(
        IReadOnlyCollection<long>? buildings = null, string? meter = null, int skip = 0, int take = 50) =>
        database.Read(sql =>
        {
            string building = $"(SELECT building_id FROM places WHERE id = {BoardSql.OfMeter("s.meter")})";
            string from = "FROM set_aside s " + Sql.Where(
                buildings is null ? null : sql.In(building, "@buildings"),
                meter is null ? null : "meter = @meter");
            var args = new { buildings = buildings?.ToArray(), meter, skip, take };
            return new Listing<SetAsideMessage>(
                sql.Query<SetAsideMessage>($"SELECT * {from} ORDER BY id DESC LIMIT @take OFFSET @skip", args),
                sql.First<int>($"SELECT COUNT(*) {from}", args));
        });
}
