using FireRisk.Files.Sites.Outlines;
using FireRisk.Protocol;
using FireRisk.Risk.Sites;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Estate;

/// <summary>Finds the point that a reading is about, and adds points and circuits that are new. It lasts for one write.</summary>
internal sealed class PointFinder(Sql sql)
{
    /// <summary>More than any board has ways, so that a faulty meter cannot invent circuits without end.</summary>
    public const int MostCircuits = 200;

    /// <summary>
    /// A test is somebody's work and may have failed, so there is room for it after the names have been used up.
    /// </summary>
    public const int MostTestedCircuits = 2 * MostCircuits;

    private readonly Dictionary<string, List<Placement>> _placements = [];
    private readonly Dictionary<(long Board, long Place, int Phase), long> _points = [];
    private readonly Dictionary<long, CircuitNames> _circuits = [];

    /// <summary>Reads in one round trip what nearly every reading of these meters needs.</summary>
    public PointFinder Expecting(IReadOnlyList<string> meters)
    {
        sql.QueryEach(
            """
            SELECT x.channel, x.place_id, x.began, x.ended, t.id
            FROM placements x LEFT JOIN points t ON t.board_id = x.place_id AND t.place_id = x.place_id AND t.phase = 0
            WHERE x.meter = $1 ORDER BY x.id
            """,
            meters,
            meter => [meter],
            (meter, row) =>
            {
                long place = row.GetInt64(1);
                _placements.TryAdd(meter, []);
                _placements[meter].Add(
                    new Placement
                    {
                        Meter = meter,
                        Channel = row.GetString(0),
                        PlaceId = place,
                        Began = Time(2),
                        Ended = Time(3),
                    });
                if (!row.IsDBNull(4))
                {
                    _points[(place, place, 0)] = row.GetInt64(4);
                }

                DateTimeOffset? Time(int column) =>
                    row.IsDBNull(column) ? null : DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(column));
            });
        return this;
    }

    /// <summary>By where the meter was at the reading's time. Null if its board has no room for another circuit.</summary>
    public long? Find(string meter, Reading reading)
    {
        (long board, string circuit) = Locate(meter, reading.Circuit, DateTimeOffset.FromUnixTimeMilliseconds(reading.TimeMs));
        return At(board, circuit, reading);
    }

    /// <summary>The board that a channel was on at a time, and its circuit there.</summary>
    public (long Board, string Circuit) Locate(string meter, string channel, DateTimeOffset time)
    {
        if (!_placements.ContainsKey(meter))
        {
            Expecting([meter]);
        }

        Placement? main = null;
        foreach (Placement placement in _placements[meter])
        {
            if (!placement.IsMain && Names.Same(placement.Channel, channel) && placement.Covers(time))
            {
                return (placement.PlaceId, Reading.MainCircuit);
            }

            // A meter that has been replaced on paper may have gone on measuring where it was.
            if (placement.IsMain && (main is null || !(time < placement.Began)))
            {
                main = placement;
            }
        }

        return (main!.PlaceId, channel);
    }

    /// <inheritdoc cref="Find"/>
    public long? At(long board, string circuit, Reading reading)
    {
        int most = reading.Kind == ReadingKind.Insulation ? MostTestedCircuits : MostCircuits;
        return PlaceOf(board, circuit, DateTimeOffset.FromUnixTimeMilliseconds(reading.TimeMs), most) is var (from, place)
            ? PointAt(from, place, reading.Phase)
            : null;
    }

    /// <summary>The place that a name means on a board, and the board that it is measured from.</summary>
    public (long Board, long Place)? PlaceOf(long board, string circuit, DateTimeOffset time, int most = int.MaxValue)
    {
        string name = circuit.Trim();
        if (name.Length == 0 || Names.Same(name, Reading.MainCircuit))
        {
            return (board, board);
        }

        if (!_circuits.TryGetValue(board, out CircuitNames? circuits))
        {
            PlaceRow row = Places.Require(sql, board);
            PlaceRow owner = row.Kind == PlaceKind.Circuit ? Places.Require(sql, row.ParentId) : row;
            _circuits.TryAdd(owner.Id, new CircuitNames(sql, owner));
            circuits = _circuits[board] = _circuits[owner.Id];
        }

        if (circuits.FindOrAdd(name, time, most) is not { } place)
        {
            return null;
        }

        return place == board ? (board, board) : (circuits.Board.Id, place);
    }

    public long PointAt(long board, long place, int phase)
    {
        if (!_points.TryGetValue((board, place, phase), out long point))
        {
            var args = new { board, place, phase };
            point =
                sql.First<long?>("SELECT id FROM points WHERE board_id = @board AND place_id = @place AND phase = @phase", args)
                ?? sql.First<long>(
                    """
                    INSERT INTO points (place_id, board_id, phase, replaying) VALUES (@place, @board, @phase, 0) RETURNING id
                    """,
                    args);
            _points[(board, place, phase)] = point;
        }

        return point;
    }
}
