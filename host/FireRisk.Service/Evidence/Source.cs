using FireRisk.Service.Storage;

namespace FireRisk.Service.Evidence;

/// <summary>Where a reading came from: one start of a meter, or one import.</summary>
internal sealed record Source
{
    public long Id { get; init; }

    public required string Meter { get; init; }

    /// <summary>The meter's own number for that start.</summary>
    public long Boot { get; init; }

    /// <summary>0 for what the meter itself has sent.</summary>
    public long ImportId { get; init; }

    public bool IsImport => ImportId != 0;

    /// <summary>By <see cref="StoredReading.BootId"/>.</summary>
    public static Dictionary<long, Source> Of(Sql sql, IEnumerable<long> boots) => boots.Distinct().Chunk(500)
        .SelectMany(
            ids => sql.Query<Source>($"SELECT id, meter, boot, import_id FROM boots WHERE {sql.In("id", "@ids")}", new { ids }))
        .ToDictionary(source => source.Id);

    public static List<StoredReading> FillIn(Sql sql, List<StoredReading> readings)
    {
        Dictionary<long, Source> sources = Of(sql, readings.Select(reading => reading.BootId));
        return readings.ConvertAll(reading => reading with { Source = sources[reading.BootId] });
    }
}
