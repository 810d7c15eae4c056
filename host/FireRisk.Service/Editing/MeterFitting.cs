using System.Globalization;
using FireRisk.Files.Sites.Outlines;
using FireRisk.Protocol;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Editing;

/// <summary>A board by its names, which may be new.</summary>
/// <param name="RatedAmps">Null leaves it as it is.</param>
internal sealed record BoardAddress(string Building, string Board, double? RatedAmps = null)
{
    /// <summary>False leaves it as it is.</summary>
    public bool HasThreePhases { get; init; }
}

/// <summary>Fits, replaces, moves and retires meters, within a person's own buildings. A board's history stays with it.</summary>
internal sealed class MeterFitting(Database database, SiteStore sites, MeterRegistry registry, TimeProvider clock)
{
    /// <summary>Adds a meter on a board, and the board and the building if they are new.</summary>
    public MeterLogin Add(Visitor visitor, string meter, BoardAddress address) =>
        database.Write(sql => Add(sql, visitor, meter, address));

    /// <inheritdoc cref="Add(Visitor, string, BoardAddress)"/>
    public MeterLogin Add(Sql sql, Visitor visitor, string meter, BoardAddress address)
    {
        MeterRegistry.RequireValid(meter);

        // An id under which files were only imported may become a meter.
        if (MeterRegistry.Find(sql, meter) is { CanSend: true } or { Revoked: not null })
        {
            throw new RefusalException($"There is already a meter {meter}. Its page can move it, or give it a new password.");
        }

        long board = BoardAt(sql, visitor, address);
        if (Placements.Of(sql, meter) is [.., var last] && last.PlaceId != board)
        {
            if (!visitor.CanChange(Places.Require(sql, last.PlaceId).BuildingId))
            {
                throw new RefusalException($"The id {meter} is taken.");
            }

            if (last.Ended is null && sites.Read(sql).Site.Find(last.PlaceId) is { } place)
            {
                throw new RefusalException($"The site description puts {meter} on {place.Name} in {place.Building.Name}.");
            }
        }

        Fit(sql, Signed(visitor), meter, board, placing => placing.Put(meter, board));
        return registry.Add(sql, meter)[0];
    }

    /// <summary>Puts a meter that has not been placed on its board. What it has measured so far becomes that board's.</summary>
    public void Place(Visitor visitor, string meter, BoardAddress address) => database.Write(sql =>
    {
        PlaceRow current = Require(sql, visitor, meter);
        if (!current.IsProvisional)
        {
            throw new RefusalException($"The meter {meter} has been placed already. Move it instead.");
        }

        long board = BoardAt(sql, visitor, address);
        Fit(sql, Signed(visitor), meter, board, placing => placing.Put(meter, board));
    });

    /// <summary>What it has sent since then goes to the new board, and the rest stays where it was measured.</summary>
    /// <param name="board">A board, or a circuit for its far end.</param>
    /// <param name="since">
    /// Null if it never was where it is listed: it went to the new board when it was said to go there.
    /// </param>
    /// <param name="channel">Only this one of its channels.</param>
    /// <returns>A new password, for a meter that had been retired.</returns>
    public MeterLogin? Move(
        Visitor visitor, string meter, long board, DateTimeOffset? since, string channel = Reading.MainCircuit) =>
        database.Write(sql =>
        {
            PlaceRow current = Require(sql, visitor, meter);
            Placement? last = Placements.Of(sql, meter, channel).LastOrDefault();
            since ??= last?.Began;
            RequireMovable(sql, visitor, meter, channel, board, since);
            if (current.IsProvisional && last is { IsMain: true, Ended: null })
            {
                Fit(sql, Signed(visitor), meter, board, placing => placing.Put(meter, board));
                return null;
            }

            Fit(sql, Signed(visitor), meter, board, placing => placing.PutSince(meter, board, since, channel));
            bool wasRetired = last is { IsMain: true, Ended: not null } && MeterRegistry.Require(sql, meter).Revoked is not null;
            return wasRetired ? registry.GivePassword(sql, meter) : null;
        });

    /// <summary>The meter and the one on <paramref name="board"/> change places.</summary>
    /// <param name="since">Null if they were mixed up from the start.</param>
    public void Swap(Visitor visitor, string meter, long board, DateTimeOffset? since) => database.Write(sql =>
    {
        PlaceRow current = Require(sql, visitor, meter);
        Placement own = Placements.Of(sql, meter)[^1];
        RequireMovable(sql, visitor, meter, own.Channel, board, since ?? own.Began);
        Placement? other = Placements.At(sql, board).Find(placement => placement is { IsMain: true, Ended: null });
        if (other is null || own.Ended is not null || current.IsProvisional)
        {
            throw new RefusalException("Two meters can change places only if each is on a board.");
        }

        RequireMovable(sql, visitor, other.Meter, other.Channel, current.Id, since ?? other.Began);
        var placing = new Placing(sql, Signed(visitor).Saying($"{meter} and {other.Meter} changed places."));
        placing.PutSince(meter, board, since ?? own.Began);
        placing.PutSince(other.Meter, current.Id, since ?? other.Began);
        SiteRow.Read(sql).SaveAsNextVersion(sql);
    });

    /// <summary>
    /// Puts a new meter in the old one's place, and retires the old. Naming them the other way round undoes it.
    /// </summary>
    public MeterLogin Replace(Visitor visitor, string old, string successor) => database.Write(sql =>
    {
        MeterRegistry.RequireValid(successor);
        Require(sql, visitor, old);
        if (old == successor)
        {
            throw new RefusalException("Give the new meter an id of its own.");
        }

        List<Placement> places = RequireFitted(sql, old);
        if (Placements.Of(sql, successor) is [.., { } last] && Places.Require(sql, last.PlaceId) is { } other
            && (!visitor.CanChange(other.BuildingId) || (last.Ended is null && !other.IsProvisional)))
        {
            throw new RefusalException(
                $"The meter {successor} is in use elsewhere. Retire it there first, or choose another id.");
        }

        Signature by = Signed(visitor).Saying($"{old} was replaced by {successor}.");
        TakeOff(sql, by, old);
        places.ForEach(place => new Placing(sql, by).Put(successor, place.PlaceId, place.Channel));
        MeterRegistry.Introduce(sql, [successor], by.Time);
        SiteRow.Read(sql).SaveAsNextVersion(sql);
        return registry.GivePassword(sql, successor);
    });

    /// <summary>Revokes it and takes it off its board, which keeps its history and its alerts about the wiring.</summary>
    public void Retire(Visitor visitor, string meter, string? why) => database.Write(sql =>
    {
        PlaceRow board = Require(sql, visitor, meter);
        RequireFitted(sql, meter);
        TakeOff(sql, Signature.WithReason(visitor.Name, clock.GetUtcNow(), why), meter);
        if (!board.IsProvisional)
        {
            SiteRow.Read(sql).SaveAsNextVersion(sql);
        }
    });

    private static List<Placement> RequireFitted(Sql sql, string meter) => Current(sql, meter) is { Count: > 0 } places
        ? places
        : throw new RefusalException($"The meter {meter} has been replaced or retired already.");

    private static List<Placement> Current(Sql sql, string meter) =>
        sql.Query<Placement>("SELECT * FROM placements WHERE meter = @meter AND ended IS NULL ORDER BY id", new { meter });

    /// <returns>The board that it is on, or was on last.</returns>
    private static PlaceRow Require(Sql sql, Visitor visitor, string meter)
    {
        PlaceRow board = Places.Require(sql, Placements.BoardOf(sql, MeterRegistry.Require(sql, meter).Id)!.Value);
        visitor.RequireChange(board.BuildingId);
        return board;
    }

    // The id under which files were imported, or a meter that was revoked or never added, makes way.
    private static void Fit(Sql sql, Signature by, string meter, long board, Action<Placing> put)
    {
        var placing = new Placing(sql, by);
        List<Placement> present = Placements.At(sql, board).FindAll(placement => placement.Ended is null);
        foreach (Placement other in present.Where(placement => placement.Meter != meter))
        {
            if (MeterRegistry.Find(sql, other.Meter) is { CanSend: true })
            {
                throw new RefusalException(
                    $"{Places.Require(sql, board).Name} already has the meter {other.Meter}. Replace it on its own page.");
            }

            placing.End(other);
        }

        if (!present.Exists(placement => placement.Meter == meter && placement.IsMain))
        {
            put(placing);
            SiteRow.Read(sql).SaveAsNextVersion(sql);
        }
    }

    private static PlaceOutline Added(PlaceOutline parent, string name)
    {
        PlaceOutline place = parent.Add(name);
        PlaceEdits.Name(place, name);
        return place;
    }

    private void RequireMovable(Sql sql, Visitor visitor, string meter, string channel, long board, DateTimeOffset? since)
    {
        if (sites.Read(sql).Site.Find(board) is not { } place || !visitor.CanChange(place.Building.Id))
        {
            throw new RefusalException("Choose one of your boards, or a circuit that has its breaker described.");
        }

        if (since > clock.GetUtcNow())
        {
            throw new RefusalException("A move cannot be recorded before it has taken place.");
        }

        List<Placement> earlier = Placements.Of(sql, meter, channel);
        if (earlier is [.., { Ended: null } now] && now.PlaceId == board)
        {
            throw new RefusalException("It is there already.");
        }

        // A move that is dated back takes readings from every board that the meter has been on since.
        foreach (Placement overtaken in earlier.Where(placement => !(placement.Ended <= since)))
        {
            visitor.RequireChange(Places.Require(sql, overtaken.PlaceId).BuildingId);
        }
    }

    private void TakeOff(Sql sql, Signature by, string meter)
    {
        registry.Revoke(sql, meter);
        Current(sql, meter).ForEach(new Placing(sql, by).End);
    }

    private long BoardAt(Sql sql, Visitor visitor, BoardAddress address)
    {
        var edit = new SiteEdit(sql, sites, Signed(visitor));
        PlaceOutline? building = edit.Site.ChildNamed(address.Building);
        if (building is null ? !visitor.ManagesAll : !visitor.CanChange(building.Id))
        {
            throw new RefusalException($"{address.Building} is not one of your buildings.");
        }

        building ??= Added(edit.Site, address.Building);
        PlaceOutline board = building.ChildNamed(address.Board) ?? Added(building, address.Board);
        if (address.RatedAmps is { } amps)
        {
            board.Set("rated_amps", amps.ToString(CultureInfo.InvariantCulture));
        }

        if (address.HasThreePhases)
        {
            board.Set("phases", "3");
        }

        edit.Save();
        return board.Id;
    }

    private Signature Signed(Visitor visitor) => new(visitor.Name, clock.GetUtcNow());
}
