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
    public void Run()
    {
        Dictionary<string, long> users =
            sql.Query<(string, long)>("SELECT name, id FROM users").DistinctBy(user => user.Item1, Names.Comparer)
            .ToDictionary(Names.Comparer);
        Dictionary<Cause, Old> open = [];
        foreach (Old alert in sql.Query<Old>("SELECT * FROM alerts ORDER BY id"))
        {
            Cause cause = CauseOf(alert);
            bool pending = alert.Resolved is null;
            sql.Execute(
                """
                UPDATE alerts SET place_id = @PlaceId, board_id = @BoardId, detail = @Detail, names_circuit = @namesCircuit,
                    last_meter = meter, evidence_at = changed, inspect_by = @inspectBy, assignee_id = @assignee, inherited = @inherited
                WHERE id = @Id
                """,
                new
                {
                    alert.Id, cause.PlaceId, cause.BoardId, cause.Detail,
                    namesCircuit = alert.Circuit is null ? 0 : 1,
                    inspectBy = pending && AlertKind.IsHazard(alert.Kind)
                        ? Finding.Deadline(alert.Severity, alert.Changed)
                        : (DateTimeOffset?)null,
                    assignee = users.TryGetValue(alert.Assignee ?? "", out long user) ? user : (long?)null,
                    inherited = pending && AlertKind.Of(alert.Kind).IsHeating ? 1 : 0,
                });
            if (!pending)
            {
                KeepDecision(alert, cause);
            }
            else if (!open.TryAdd(cause, alert))
            {
                AlertTable.Resolve(
                    sql, alert.Id, alert.Changed, null, $"It is the same fault as alert {open[cause].Id}, and goes on there.");
            }
        }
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

    // One that a repair closed is no decision: the repair is evidence, and speaks for itself.
    private void KeepDecision(Old alert, Cause cause)
    {
        AlertEvent? closing = sql.First<AlertEvent>(
            """
            SELECT * FROM alert_events WHERE alert_id = @Id AND type = @type ORDER BY id DESC LIMIT 1
            """,
            new { alert.Id, type = AlertEvent.Resolved });
        bool byRepair = closing?.Note is { } note
            && (note.StartsWith("Repair recorded.", StringComparison.Ordinal) || note.StartsWith(
                "Rewiring recorded.", StringComparison.Ordinal));
        if (closing?.Who is { } who && !byRepair)
        {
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
                EvidenceTo = closing.Time,
            }.Record(sql);
        }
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
