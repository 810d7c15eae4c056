using FireRisk.Protocol;
using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Editing;

/// <summary>Begins and ends placements, within the caller's write. The caller has seen that the place is free.</summary>
internal sealed class Placing(Sql sql, Signature by)
{
    /// <summary>From now on. A meter that has not been placed so far brings what it has measured along.</summary>
    public void Put(string meter, long board, string channel = Reading.MainCircuit)
    {
        Placement? last = Placements.Of(sql, meter, channel).LastOrDefault();
        if (last is { Ended: null } && Places.Require(sql, last.PlaceId) is { IsProvisional: true } provisional)
        {
            new Histories(sql, by).MergeBoard(provisional, board);
            Arrive(meter, board, channel);
            return;
        }

        bool hasSent = sql.Any("FROM boots WHERE meter = @meter", new { meter })
            || sql.Any("FROM sample_channels WHERE meter = @meter", new { meter });
        PutSince(meter, board, last is not null && hasSent ? by.Time : null, channel);
    }

    /// <summary>What it has sent since then moves with it, and the rest stays where it was measured.</summary>
    /// <param name="since">Null for a meter that has never been anywhere else.</param>
    public void PutSince(string meter, long board, DateTimeOffset? since, string channel = Reading.MainCircuit)
    {
        List<Placement> earlier = Placements.Of(sql, meter, channel);
        List<Placement> overtaken = earlier.FindAll(placement => !(placement.Ended <= since));
        foreach (Placement placement in overtaken)
        {
            bool neverWas = since is null || placement.Began >= since;
            sql.Execute(
                neverWas ? "DELETE FROM placements WHERE id = @Id" : "UPDATE placements SET ended = @since WHERE id = @Id",
                new { placement.Id, since });
            Depart(placement);
        }

        Placements.Begin(sql, new Placement { Meter = meter, Channel = channel, PlaceId = board, Began = since });

        // A meter that was taken off a board may have gone on filing its readings there.
        HashSet<long> left = [.. overtaken.Concat(earlier.TakeLast(1)).Select(placement => placement.PlaceId)];
        new Histories(sql, by).Refile(meter, since, point =>
        {
            if (channel == Reading.MainCircuit)
            {
                return left.Contains(point.BoardId) ? (board, point.Name) : null;
            }

            bool isChannel = Names.Same(point.Name, channel) || (point.IsMain && left.Contains(point.BoardId));
            return isChannel ? (board, Reading.MainCircuit) : null;
        });
        Arrive(meter, board, channel);
    }

    /// <summary>A meter that can still send gets a provisional board, so that what it finds is seen by somebody.</summary>
    public void End(Placement placement)
    {
        sql.Execute("UPDATE placements SET ended = @Time WHERE id = @Id", new { placement.Id, by.Time });
        Depart(placement);
        if (placement.IsMain && MeterRegistry.Find(sql, placement.Meter) is { CanSend: true })
        {
            Placements.Shelter(sql, placement.Meter, by.Time);
        }
    }

    private static string Called(string meter, string channel) =>
        channel == Reading.MainCircuit ? $"The meter {meter}" : $"The channel {channel} of the meter {meter}";

    private void Depart(Placement placement)
    {
        string what = $"{Called(placement.Meter, placement.Channel)} was taken off.";
        PlaceEvent.Log(sql, placement.PlaceId, by, what);
        Reviews.Restart(sql, [placement.PlaceId], by.Time, by.Saying(what));
    }

    private void Arrive(string meter, long board, string channel)
    {
        PlaceEvent.Log(sql, board, by, $"{Called(meter, channel)} was fitted.");
        Reviews.Restart(sql, [board], by.Time);
    }
}
