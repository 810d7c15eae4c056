using FireRisk.Protocol;
using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards.Tracking;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Hazards;

/// <summary>One building before the hazards that compare its boards.</summary>
/// <param name="watches">By board: those judged just now, and the others that ask for a comparison.</param>
internal sealed class BuildingCase(
    CaseFacts facts, long id, IReadOnlyDictionary<long, BoardWatches> watches, IReadOnlyList<Finding> previous)
    : Case(facts, previous)
{
    private List<TrackedPoint>? _mainPoints;

    public long Id => id;

    /// <summary>Null for the meters that have not been placed.</summary>
    public Building? Described => Site.FindBuilding(id);

    /// <summary>The boards that want the hazard to compare them with their neighbours.</summary>
    public IEnumerable<long> Asking(Hazard hazard) =>
        watches.Where(board => board.Value.Asks.Contains(hazard.Name)).Select(board => board.Key);

    /// <summary>The busbars and far ends that are measured, of places in use.</summary>
    public IReadOnlyList<TrackedPoint> MainPoints => _mainPoints ??= TrackedPoint.Where(
        Sql, Site, "b.building_id = @id AND t.place_id = t.board_id AND p.retired IS NULL ORDER BY t.id", new { id });

    /// <summary>The meters that are in it now, each with its board.</summary>
    public List<(MeterRecord Meter, long Board)> Meters()
    {
        const string Placed = $"""
            FROM placements x JOIN places p ON p.id = x.place_id
            WHERE p.building_id = @id AND x.ended IS NULL AND x.channel = '{Reading.MainCircuit}'
            """;
        Dictionary<string, long> boards =
            Sql.Query<(string, long)>($"SELECT x.meter, x.place_id {Placed}", new { id }).ToDictionary();
        return Sql.Query<MeterRecord>(
            $"SELECT {MeterRecord.Columns} FROM meters WHERE id IN (SELECT x.meter {Placed})", new { id })
            .OrderBy(meter => meter.Id, StringComparer.Ordinal).Select(meter => (meter, boards[meter.Id])).ToList();
    }
}
