using FireRisk.Service.Evidence;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Alerts;

/// <summary>What the mere passing of time does to alerts: snoozes end, and an unacknowledged critical one is escalated.</summary>
internal sealed class AlertTimers(Database database, EscalationSettings settings, TimeProvider clock)
{
    /// <summary>It writes only when something is due, and decides again inside the write, where no other host can.</summary>
    public void Step()
    {
        DateTimeOffset now = clock.GetUtcNow();
        if (database.Read(sql => Overslept(sql, now).Count + Unanswered(sql, now).Count) == 0)
        {
            return;
        }

        database.Write(sql =>
        {
            foreach (long alert in Overslept(sql, now))
            {
                AlertWorkflow.SetState(sql, alert, AlertState.Open);
                AlertEvent.Log(sql, alert, now, AlertEvent.SnoozeEnded);
            }

            Unanswered(sql, now).ForEach(alert => AlertEvent.Log(sql, alert, now, AlertEvent.Escalated));
        });
    }

    private static List<long> Overslept(Sql sql, DateTimeOffset now) =>
        sql.Query<long>("SELECT id FROM alerts WHERE snoozed_until <= @now LIMIT 100", new { now });

    // The wait counts from the last call for attention, so that a comment or an assignment does not put escalation off.
    private List<long> Unanswered(Sql sql, DateTimeOffset now) => sql.Query<long>(
        $"""
        SELECT a.id FROM alerts a JOIN alert_events e
            ON e.id = (SELECT MAX(id) FROM alert_events WHERE alert_id = a.id AND {sql.In("type", "@calls")})
        WHERE a.resolved IS NULL AND a.severity = @critical AND a.state = @open
            AND e.time <= CASE WHEN e.type = @escalated THEN @again ELSE @first END
        LIMIT 100
        """,
        new
        {
            calls = new[] { AlertEvent.Raised, AlertEvent.Worsened, AlertEvent.SnoozeEnded, AlertEvent.Escalated },
            critical = Severity.Critical,
            open = AlertState.Open,
            escalated = AlertEvent.Escalated,
            first = now.AddMinutes(-settings.AfterMinutes),
            again = now.AddMinutes(-settings.RepeatMinutes),
        });
}
