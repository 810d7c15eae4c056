using FireRisk.Files.Devices;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Evidence.Samples;

/// <summary>What the host knows of a meter as a source of samples.</summary>
internal sealed record DeviceRecord
{
    public required string Meter { get; init; }

    /// <summary>As recognised from its messages; until then, as the person who added it said.</summary>
    public Make Make { get; init; }

    /// <summary>The text of a <see cref="JsonMapping"/>.</summary>
    public string? Mapping { get; init; }

    /// <summary>The start of its topics on the broker that is listened to. Null for one that logs in itself.</summary>
    public string? Source { get; init; }

    public long Revision { get; init; }

    /// <summary>Why its samples are of no use, and what to do; null if they are of use.</summary>
    public string? Unfit { get; init; }

    public DateTimeOffset? UnfitSince { get; init; }

    public string? LastTopic { get; init; }

    /// <summary>Its messages that could not be understood: in all, and since its last sample.</summary>
    public long BadCount { get; init; }

    public long BadRun { get; init; }

    public DateTimeOffset? BadAt { get; init; }

    public string? BadTopic { get; init; }

    public string? BadCause { get; init; }

    public static DeviceRecord? Find(Sql sql, string meter) => Where(sql, "meter = @meter", new { meter }).FirstOrDefault();

    /// <summary>Those that have been placed from the broker that is listened to, and not revoked.</summary>
    public static List<DeviceRecord> Listened(Sql sql) =>
        Where(sql, "source IS NOT NULL AND meter IN (SELECT id FROM meters WHERE revoked IS NULL)");

    public static List<DeviceRecord> Where(Sql sql, string condition, object? args = null) => sql.Query<DeviceRecord>(
        $"""
        SELECT meter, make, mapping, source, revision, unfit, unfit_since, last_topic, bad_count, bad_run, bad_at, bad_topic,
            bad_cause
        FROM devices WHERE {condition}
        """,
        args);
}
