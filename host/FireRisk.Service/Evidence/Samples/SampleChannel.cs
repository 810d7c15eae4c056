using FireRisk.Protocol;
using FireRisk.Risk.Samples;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Evidence.Samples;

/// <summary>One phase of one of a meter's channels: its latest sample, and what is being made of the earlier ones.</summary>
internal sealed class SampleChannel(string meter, string name, int phase)
{
    public string Meter => meter;

    public string Name => name;

    public int Phase => phase;

    public long ArrivedMs { get; set; }

    /// <summary>Its last hour has yet to be made into readings.</summary>
    public bool IsOpen { get; set; }

    public Sample Latest { get; set; }

    public SampleReducer Reducer { get; private init; } = new();

    public static List<SampleChannel> Of(Sql sql, params IReadOnlyList<string> meters)
    {
        List<SampleChannel> channels = [];
        sql.QueryEach(
            """
            SELECT channel, phase, arrived, is_open, latest, reducer FROM sample_channels
            WHERE meter = $1 ORDER BY channel, phase
            """,
            meters,
            meter => [meter],
            (meter, row) => channels.Add(new SampleChannel(meter, row.GetString(0), (int)row.GetInt64(1))
            {
                ArrivedMs = row.GetInt64(2),
                IsOpen = row.GetInt64(3) != 0,
                Latest = SampleBlock.Unpack((byte[])row[4])[0],
                Reducer = Restore((byte[])row[5]),
            }));
        return channels;
    }

    /// <summary>Of one meter's: the phases of its main channel or, if it uses none, of the others.</summary>
    public static List<SampleChannel> Foremost(List<SampleChannel> channels) =>
        channels.FindAll(channel => channel.Name == Reading.MainCircuit) is { Count: > 0 } main ? main : channels;

    public static void Save(Sql sql, IReadOnlyList<SampleChannel> channels) => sql.ExecuteEach(
        """
        INSERT INTO sample_channels (meter, channel, phase, arrived, is_open, latest, reducer) VALUES ($1, $2, $3, $4, $5, $6, $7)
        ON CONFLICT (meter, channel, phase) DO UPDATE SET arrived = $4, is_open = $5, latest = $6, reducer = $7
        """,
        channels,
        one =>
        [
            one.Meter, one.Name, (long)one.Phase, one.ArrivedMs, one.IsOpen ? 1L : 0L,
            SampleBlock.Pack([one.Latest]), one.Reducer.Save(),
        ]);

    // Starting afresh costs at most a day's steps. Refusing would stop the meter's samples for good.
    private static SampleReducer Restore(byte[] saved)
    {
        try
        {
            return SampleReducer.Restore(saved);
        }
        catch (InvalidDataException)
        {
            return new SampleReducer();
        }
    }
}
