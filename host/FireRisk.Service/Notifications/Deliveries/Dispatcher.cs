using FireRisk.Service.Alerts;
using FireRisk.Service.Hazards;
using FireRisk.Service.Notifications.Mail;
using FireRisk.Service.Notifications.Rules;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Notifications.Deliveries;

/// <summary>
/// Turns alert events into deliveries. Its place among the events is saved in the same write, so each event is queued exactly
/// once, whichever host does it and whenever one is killed.
/// </summary>
internal sealed class Dispatcher(Database database, MailServerStore mail, NotificationSettings settings, TimeProvider clock)
{
    private const string Unqueued = "FROM alert_events WHERE id > COALESCE((SELECT last_event FROM notification_state), 0)";

    public void CatchUp()
    {
        while (database.Read(sql => sql.Any(Unqueued)))
        {
            database.Write(QueueSome);
        }
    }

    private void QueueSome(Sql sql)
    {
        List<AlertEvent> events = sql.Query<AlertEvent>($"SELECT * {Unqueued} ORDER BY id LIMIT 100");
        if (events.Count == 0)
        {
            return;
        }

        IReadOnlyList<NotificationRule> rules = RuleStore.All(sql);
        IReadOnlyList<User> reachable = mail.Read(sql) is null ? [] : UserStore.All(sql);
        foreach (AlertEvent happened in rules.Count + reachable.Count == 0 ? [] : events)
        {
            Alert alert = AlertQueries.Find(sql, happened.AlertId)!;
            IEnumerable<NotificationRule> told = Audience.Of(happened, alert, rules, reachable);
            foreach (NotificationRule rule in told.DistinctBy(rule => rule.Secret ?? rule.Destination.ToUpperInvariant()))
            {
                Queue(sql, rule, happened, alert);
            }
        }

        sql.Execute(
            "INSERT INTO notification_state (id, last_event) VALUES (1, @Id) ON CONFLICT (id) DO UPDATE SET last_event = @Id",
            new { events[^1].Id });
    }

    /// <summary>These come in crowds: a network fails, or meters that were fitted together fall due together.</summary>
    private static bool IsGathered(AlertEvent happened, Alert alert) =>
        happened.Type is AlertEvent.Raised or AlertEvent.Resolved
        && alert.Kind is AlertKind.MeterSilent or AlertKind.CalibrationOverdue or AlertKind.InsulationTestOverdue;

    private void Queue(Sql sql, NotificationRule rule, AlertEvent happened, Alert alert)
    {
        DateTimeOffset now = clock.GetUtcNow();
        string? gathering = IsGathered(happened, alert) ? $"{happened.Type}/{alert.Kind}/{alert.BuildingId}" : null;
        var values = new
        {
            messageId = Notice.NewId(),
            rule.Channel,
            ruleId = rule.Id == 0 ? (long?)null : rule.Id,
            userId = rule.User?.Id,
            direct = rule.Id == 0 ? 1 : 0,
            rule.Recipient,
            title = Notice.TitleOf(happened.Type, [alert]),
            happened.Type,
            happened.Severity,
            gathering,
            happened.Time,
            alert = alert.Id,

            // An alert for the whole building already speaks for all its meters, so it takes along what has been waiting.
            due = gathering is null || alert.BuildingWide ? now : now.AddMinutes(settings.GatherMinutes),
        };

        // While a receiver is down, a repeated escalation must not pile up behind the first.
        if (happened.Type == AlertEvent.Escalated && sql.First<long?>(
            $"""
            SELECT d.id FROM delivery_alerts x JOIN deliveries d ON d.id = x.delivery_id
            WHERE x.alert_id = @alert AND type = @Type AND {Delivery.IsWaiting}
                AND {(rule.Id == 0 ? "direct = 1 AND user_id = @userId" : "rule_id = @ruleId")}
            """,
            values) is not null)
        {
            return;
        }

        long? joined = gathering is null ? null : sql.First<long?>(
            """
            UPDATE deliveries SET due = CASE WHEN @due < due THEN @due ELSE due END
            WHERE gathering = @gathering AND rule_id = @ruleId RETURNING id
            """,
            values);
        long delivery = joined ?? sql.First<long>(
            """
            INSERT INTO deliveries (message_id, channel, rule_id, user_id, direct, recipient,
                title, type, severity, gathering, state, queued, due, attempts)
            VALUES (@messageId, @Channel, @ruleId, @userId, @direct, @Recipient,
                @title, @Type, @Severity, @gathering, 0, @Time, @due, 0)
            RETURNING id
            """,
            values);
        sql.Execute(
            """
            INSERT INTO delivery_alerts (delivery_id, alert_id) VALUES (@delivery, @Id) ON CONFLICT DO NOTHING
            """,
            new { delivery, alert.Id });
    }
}
