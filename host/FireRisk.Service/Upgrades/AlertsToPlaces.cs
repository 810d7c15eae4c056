using System.Globalization;
using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Upgrades;

/// <summary>Gives the alerts of release 0.1.0 their places and their assignees' ids, and keeps what people had decided.</summary>
internal sealed class AlertsToPlaces(
    Sql sql, Dictionary<string, long> boards, Dictionary<(string Meter, string Circuit), (long Board, long Place)> spots)
{
    private readonly Dictionary<string, long> _users = sql.Query<(string Name, long Id)>("SELECT name, id FROM users")
        .DistinctBy(user => user.Name, Names.Comparer).ToDictionary(Names.Comparer);

    private readonly Dictionary<Cause, long> _open = [];
    private readonly HashSet<Cause> _seen = [];

    public void Run()
    {
        // Latest first, so that of two about one circuit, under two spellings, the later goes on with the findings.
        foreach (Old alert in sql.Query<Old>("SELECT * FROM alerts ORDER BY id DESC"))
        {
            Cause cause = CauseOf(alert);
            bool isLatest = _seen.Add(cause);
            Place(alert, cause);
            if (alert.Resolved is null)
            {
                KeepOpen(alert, cause);
            }
            else
            {
                KeepDecision(alert, cause, isLatest);
            }
        }

        sql.Execute(
            $"""
            UPDATE alerts SET evidence_at = COALESCE({InheritedAlerts.LatestTest}, evidence_at)
            WHERE inherited = 1 AND kind = @kind
            """,
            new { kind = AlertKind.Insulation });
    }

    private Cause CauseOf(Old alert)
    {
        long board = boards[alert.Meter];
        if (alert.Cause.StartsWith("outage/", StringComparison.Ordinal))
        {
            return new Cause(alert.Kind, Places.Require(sql, board).BuildingId, BoardId: 0);
        }

        if (alert.Circuit is null)
        {
            return Cause.OnBoard(alert.Kind, board, alert.Kind == AlertKind.InsulationTestOverdue ? "untested" : alert.Meter);
        }

        (long from, long place) = spots.GetValueOrDefault((alert.Meter, alert.Circuit), (board, board));
        return new Cause(alert.Kind, place, from);
    }

    private void Place(Old alert, Cause cause) => sql.Execute(
        """
        UPDATE alerts SET place_id = @PlaceId, board_id = @BoardId, detail = @Detail, names_circuit = @namesCircuit,
            last_meter = meter, evidence_at = changed, assignee_id = @assignee
        WHERE id = @Id
        """,
        new
        {
            alert.Id,
            cause.PlaceId,
            cause.BoardId,
            cause.Detail,
            namesCircuit = alert.Circuit is null ? 0 : 1,
            assignee = _users.TryGetValue(alert.Assignee ?? "", out long user) ? user : (long?)null,
        });

    private void KeepOpen(Old alert, Cause cause)
    {
        bool isTwin = !_open.TryAdd(cause, alert.Id);
        sql.Execute("UPDATE alerts SET fixed_time = time WHERE id = @Id", new { alert.Id });
        if (AlertKind.IsHazard(alert.Kind))
        {
            string detail = isTwin ? alert.Id.ToString(CultureInfo.InvariantCulture) : cause.Detail;
            sql.Execute(
                "UPDATE alerts SET inherited = 1, detail = @detail, inspect_by = @deadline WHERE id = @Id",
                new { alert.Id, detail, deadline = Finding.Deadline(alert.Severity, alert.Changed) });
        }
        else if (isTwin)
        {
            AlertTable.Resolve(sql, alert.Id, alert.Changed, null, $"It is the same as alert {_open[cause]}, and goes on there.");
        }
    }

    private void KeepDecision(Old alert, Cause cause, bool isLatest)
    {
        AlertEvent? closing = sql.First<AlertEvent>(
            "SELECT * FROM alert_events WHERE alert_id = @Id AND type = @type ORDER BY id DESC LIMIT 1",
            new { alert.Id, type = AlertEvent.Resolved });
        if (closing?.Who is not { } who || IsRepair(closing.Note ?? ""))
        {
            return;
        }

        bool stillHolds = isLatest && alert.Kind == AlertKind.ContactGrowth;
        new Decision
        {
            Kind = cause.Kind,
            PlaceId = cause.PlaceId,
            BoardId = cause.BoardId,
            Detail = cause.Detail,
            Time = closing.Time,
            Who = who,
            Severity = alert.Severity,
            EvidenceFrom = DateTimeOffset.UnixEpoch,
            EvidenceTo = stillHolds ? LastEvidenceOfJoint(cause, closing.Time) : closing.Time,
        }.Record(sql);
    }

    // An alert that a repair closed is no decision: the repair is evidence, and speaks for itself.
    private static bool IsRepair(string note) =>
        note.StartsWith("Repair recorded.", StringComparison.Ordinal)
        || note.StartsWith("Rewiring recorded.", StringComparison.Ordinal);

    // In 0.1.0 a decision held until the joint worsened, so it has answered every reading so far. It does not answer the next.
    private DateTimeOffset LastEvidenceOfJoint(Cause cause, DateTimeOffset decided)
    {
        if (VisitLog.Repairs(sql, cause.BoardId).Exists(visit => visit.PlaceId == cause.PlaceId && visit.Time > decided))
        {
            return decided;
        }

        DateTimeOffset? last = sql.First<DateTimeOffset?>(
            """
            SELECT MAX((SELECT MAX(time) FROM readings WHERE point_id = t.id)) FROM points t JOIN places p ON p.id = t.place_id
            WHERE p.building_id = (SELECT building_id FROM places WHERE id = @PlaceId)
            """,
            new { cause.PlaceId });
        return last > decided ? last.Value : decided;
    }

    private sealed record Old
    {
        public long Id { get; init; }

        public required string Cause { get; init; }

        public required string Meter { get; init; }

        public string? Circuit { get; init; }

        public required string Kind { get; init; }

        public Severity Severity { get; init; }

        public DateTimeOffset Changed { get; init; }

        public string? Assignee { get; init; }

        public DateTimeOffset? Resolved { get; init; }
    }
}
