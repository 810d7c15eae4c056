using FireRisk.Files.Sites.Outlines;
using FireRisk.Protocol;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Estate;

/// <summary>A meter's channel at a board or at a circuit's far end, from when to when.</summary>
internal sealed record Placement
{
    public long Id { get; init; }

    public required string Meter { get; init; }

    /// <summary>The circuit that its readings name. One with no placement is found by its name, on the board of "main".</summary>
    public string Channel { get; init; } = Reading.MainCircuit;

    public long PlaceId { get; init; }

    /// <summary>Null for a channel's first, which also takes whatever is older.</summary>
    public DateTimeOffset? Began { get; init; }

    public DateTimeOffset? Ended { get; init; }

    public bool IsMain => Channel == Reading.MainCircuit;

    public bool Covers(DateTimeOffset time) => !(time < Began) && !(time >= Ended);
}

internal static class Placements
{
    /// <summary>Oldest first.</summary>
    public static List<Placement> Of(Sql sql, string meter, string channel = Reading.MainCircuit) => sql.Query<Placement>(
        "SELECT * FROM placements WHERE meter = @meter AND channel = @channel ORDER BY id", new { meter, channel });

    /// <summary>Oldest first.</summary>
    public static List<Placement> At(Sql sql, params long[] places) =>
        sql.Query<Placement>($"SELECT * FROM placements WHERE {sql.In("place_id", "@places")} ORDER BY id", new { places });

    /// <summary>The board that the meter is on, or was on last.</summary>
    public static long? BoardOf(Sql sql, string meter) => sql.First<long?>($"SELECT {BoardSql.OfMeter("@meter")}", new { meter });

    /// <summary>The boards that these meters' channels are on now.</summary>
    public static List<long> BoardsOf(Sql sql, IReadOnlyList<string> meters)
    {
        List<long> boards = [];
        sql.QueryEach(
            "SELECT place_id FROM placements WHERE meter = $1 AND ended IS NULL",
            meters,
            meter => [meter],
            (_, row) => boards.Add(row.GetInt64(0)));
        return boards;
    }

    public static void Begin(Sql sql, Placement placement) => sql.Execute(
        "INSERT INTO placements (meter, channel, place_id, began) VALUES (@Meter, @Channel, @PlaceId, @Began)", placement);

    /// <summary>Gives a meter that is on no board a provisional one, so that whatever it finds is seen by somebody.</summary>
    public static void Shelter(Sql sql, string meter, DateTimeOffset now)
    {
        Placement? last = Of(sql, meter).LastOrDefault();
        long board = last?.PlaceId ?? 0;
        if (last is not { Ended: null })
        {
            board = Places.AddUndescribed(sql, PlaceKind.Board, null, meter).Id;
            Begin(sql, new Placement { Meter = meter, PlaceId = board, Began = last is null ? null : now });
        }

        Reviews.Want(sql, [board], now);
    }
}
