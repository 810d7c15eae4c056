using FireRisk.Protocol;
using FireRisk.Risk.Samples;
using FireRisk.Service.Estate;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Evidence.Samples;

/// <summary>Samples of one channel of one meter, oldest first.</summary>
internal sealed record SampleRun(string Meter, string Channel, List<Sample> Samples);

/// <summary>The stored samples. They are a meter's, and so follow it when its placement is corrected.</summary>
internal static class SampleTable
{
    private const int SamplesInABlock = 1000;
    private const int SmallBlockBytes = 2048;
    private const long MergedWithinMs = 2 * TimeSpan.MillisecondsPerHour;

    /// <summary>What placements and readings call a device's channel: "main", "channel 2" and so on.</summary>
    public static string ChannelName(int channel) => channel == 0 ? Reading.MainCircuit : $"channel {channel + 1}";

    public static void Append(Sql sql, IEnumerable<SampleRun> runs, long arrivedMs) => sql.ExecuteEach(
        "INSERT INTO sample_blocks (meter, channel, first_ms, last_ms, arrived, block) VALUES ($1, $2, $3, $4, $5, $6)",
        [.. runs.SelectMany(
            run => run.Samples.Chunk(SamplesInABlock), (run, samples) => (run.Meter, run.Channel, Samples: samples))],
        one => [one.Meter, one.Channel, one.Samples[0].TimeMs, one.Samples[^1].TimeMs, arrivedMs, SampleBlock.Pack(one.Samples)]);

    /// <summary>From <paramref name="fromMs"/> up to but not including <paramref name="toMs"/>, oldest first.</summary>
    public static List<Sample> Of(Sql sql, string meter, string channel, long fromMs, long toMs) =>
    [
        .. sql.Query<byte[]>(
                """
                SELECT block FROM sample_blocks
                WHERE meter = @meter AND channel = @channel AND last_ms >= @fromMs AND first_ms < @toMs ORDER BY first_ms, id
                """,
                new { meter, channel, fromMs, toMs })
            .SelectMany(SampleBlock.Unpack).Where(sample => sample.TimeMs >= fromMs && sample.TimeMs < toMs)
            .OrderBy(sample => sample.TimeMs),
    ];

    /// <summary>Those taken at these boards and far ends, by whichever meter was there then, oldest first.</summary>
    public static List<(long Place, Sample Sample)> At(Sql sql, long[] places, long fromMs, long toMs) =>
    [
        .. Stretches(sql, places, fromMs, toMs)
            .SelectMany(
                one => Of(sql, one.At.Meter, one.At.Channel, one.FromMs, one.ToMs), (one, sample) => (one.At.PlaceId, sample))
            .OrderBy(one => one.sample.TimeMs),
    ];

    /// <summary>
    /// The time of the first sample at any of these places from <paramref name="fromMs"/> on; null if there is none.
    /// </summary>
    public static long? FirstAt(Sql sql, long[] places, long fromMs) =>
        Stretches(sql, places, fromMs, long.MaxValue).Min(one => First(sql, one.At, one.FromMs, one.ToMs));

    /// <summary>Joins the small blocks that a channel's frequent writes have left, from <paramref name="sinceMs"/> on.</summary>
    public static void Merge(Sql sql, string meter, string channel, long sinceMs, long nowMs)
    {
        List<(long Arrived, byte[] Block)> small = sql.Query<(long, byte[])>(
            $"""
            DELETE FROM sample_blocks
            WHERE meter = @meter AND channel = @channel AND last_ms >= @sinceMs AND LENGTH(block) < {SmallBlockBytes}
                AND arrived + 0 > @earliestMs
            RETURNING arrived, block
            """,
            new { meter, channel, sinceMs = sinceMs - MergedWithinMs, earliestMs = nowMs - MergedWithinMs });
        List<Sample> samples =
            [.. small.OrderBy(one => one.Arrived).SelectMany(one => SampleBlock.Unpack(one.Block))
                .OrderBy(sample => sample.TimeMs)];
        Append(sql, [new SampleRun(meter, channel, samples)], small.Count > 0 ? small.Min(one => one.Arrived) : nowMs);
    }

    /// <returns>How many blocks were deleted.</returns>
    public static int Expire(Sql sql, long beforeMs, int most) => sql.Execute(
        "DELETE FROM sample_blocks WHERE id IN (SELECT id FROM sample_blocks WHERE arrived < @beforeMs LIMIT @most)",
        new { beforeMs, most });

    private static IEnumerable<(Placement At, long FromMs, long ToMs)> Stretches(
        Sql sql, long[] places, long fromMs, long toMs) =>
        Placements.At(sql, places)
            .Select(at => (
                At: at,
                FromMs: Math.Max(fromMs, at.Began?.ToUnixTimeMilliseconds() ?? long.MinValue),
                ToMs: Math.Min(toMs, at.Ended?.ToUnixTimeMilliseconds() ?? long.MaxValue)))
            .Where(one => one.FromMs < one.ToMs);

    private static long? First(Sql sql, Placement at, long fromMs, long toMs)
    {
        // The block that ends first has a sample in time. Only those that begin before it ends can have an earlier one.
        long? endMs = sql.First<long?>(
            "SELECT MIN(last_ms) FROM sample_blocks WHERE meter = @Meter AND channel = @Channel AND last_ms >= @fromMs",
            new { at.Meter, at.Channel, fromMs });
        return endMs is null
            ? null
            : Of(sql, at.Meter, at.Channel, fromMs, Math.Min(toMs, endMs.Value + 1)).Min(sample => (long?)sample.TimeMs);
    }
}
