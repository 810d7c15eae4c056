using FireRisk.Risk.FireProbability;
using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hazards.Insulation;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Assessments;

/// <summary>What a building's meters know of each of its places. Its cost follows the circuits, not their readings.</summary>
internal sealed class LiveObservations
{
    private readonly ILookup<long, WatchedCircuit> _circuits;
    private readonly List<Finding> _joints;

    public LiveObservations(Sql sql, CircuitQueries queries, Building building, DateTimeOffset now)
    {
        long[] boards = [.. sql.Query<long>(
            """
            SELECT DISTINCT t.board_id FROM points t JOIN places p ON p.id = t.board_id
            WHERE p.building_id = @Id AND p.retired IS NULL
            """,
            new { building.Id })];
        List<CircuitReport> reports = [.. boards.Chunk(500).SelectMany(some => queries.Of(sql, some))];
        var episodes = new EpisodeLog(sql, reports, now.AddDays(-building.Settings.ObservationDays));
        HashSet<long> described = [.. building.Places.Select(place => place.Id)];

        // A circuit that the site does not describe counts with its board, so that its fault is not lost.
        _circuits = reports.ToLookup(
            report => described.Contains(report.PlaceId) ? report.PlaceId : report.BoardId,
            report => new WatchedCircuit(report, episodes, now));
        _joints = FindingTable.OfBuilding(sql, building.Id).FindAll(finding => finding.Cause.Kind == AlertKind.ContactGrowth);
    }

    public Observations At(Place place)
    {
        WatchedCircuit[] circuits = [.. _circuits[place.Id]];
        return new Observations
        {
            LoopOhm = circuits.Where(circuit => circuit.Report.PlaceId == place.Id).Max(circuit => circuit.Report.Ohm),
            Insulation = circuits.Select(circuit => circuit.Report.Insulation).OfType<InsulationResult>()
                .MaxBy(test => (test.State.Verdict, -test.State.Resistance.Megaohm))?.Test,
            RaisedContact = circuits.Select(circuit => circuit.RaisedContact(countedElsewhere: SeesAnothersJoint(circuit.Report)))
                .MaxBy(exposure => exposure?.Probability),
            JointAdvice = _joints.Find(joint => joint.Cause.PlaceId == place.Id)?.Advice,
            Overloads = circuits.Select(circuit => circuit.Overload()).MaxBy(exposure => exposure?.Probability) is { } overload
                ? new Dictionary<string, Exposure> { [Observations.AnyCause] = overload }
                : null,
            Doubts = [.. circuits.SelectMany(circuit => circuit.Doubts()).Distinct()],
        };
    }

    // One joint in the supply raises every meter behind it. It is one source of heat, and one repair.
    private bool SeesAnothersJoint(CircuitReport circuit) =>
        circuit.At.Point.IsMain
        && _joints.Exists(joint => joint.AlsoOn.Contains(circuit.BoardId))
        && !_joints.Exists(joint => joint.Cause.BoardId == circuit.BoardId);
}
