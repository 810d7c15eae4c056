using FireRisk.Service.Storage;

namespace FireRisk.Service.Evidence;

/// <summary>
/// A person has closed an alert while its finding stood. It holds for the evidence that they saw, and no other.
/// </summary>
internal sealed record Decision
{
    public required string Kind { get; init; }

    public long PlaceId { get; init; }

    public long BoardId { get; init; }

    public string Detail { get; init; } = "";

    public DateTimeOffset Time { get; init; }

    public required string Who { get; init; }

    public Severity Severity { get; init; }

    /// <summary>How bad the finding was, in its own measure.</summary>
    public double? Size { get; init; }

    /// <summary>The same as <see cref="EvidenceTo"/>, unless it is not known which of the earlier evidence was seen.</summary>
    public DateTimeOffset EvidenceFrom { get; init; }

    public DateTimeOffset EvidenceTo { get; init; }

    public Cause Cause => new(Kind, PlaceId, BoardId, Detail);

    /// <summary>Oldest first.</summary>
    public static List<Decision> On(Sql sql, string kind, params long[] boards) => sql.Query<Decision>(
        $"SELECT * FROM decisions WHERE {sql.In("board_id", "@boards")} AND kind = @kind ORDER BY id", new { boards, kind });

    public void Record(Sql sql) => sql.Execute(
        """
        INSERT INTO decisions (kind, place_id, board_id, detail, time, who, severity, size, evidence_from, evidence_to)
        VALUES (@Kind, @PlaceId, @BoardId, @Detail, @Time, @Who, @Severity, @Size, @EvidenceFrom, @EvidenceTo)
        """,
        this);
}
