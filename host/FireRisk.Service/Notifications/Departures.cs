using FireRisk.Service.Alerts;
using FireRisk.Service.Hosting;
using FireRisk.Service.Notifications.Rules;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Notifications;

/// <summary>What a user leaves behind: the unresolved alerts that are theirs, and the rules that go with them.</summary>
internal sealed record Legacy(IReadOnlyList<Alert> Alerts, IReadOnlyList<NotificationRule> Rules);

/// <summary>Removes users, so that no alert stays in the name of somebody who is told nothing any more.</summary>
internal sealed class Departures(Database database, TimeProvider clock)
{
    public Legacy LegacyOf(long user) => database.Read(sql => LegacyOf(sql, user));

    /// <param name="heir">Who takes their alerts over; null for nobody.</param>
    public Legacy Remove(long user, long? heir, string who) => database.Write(sql =>
    {
        Legacy legacy = LegacyOf(sql, user);
        User? successor = heir is { } id && id != user ? UserStore.Require(sql, id) : null;
        foreach (Alert alert in legacy.Alerts)
        {
            if (successor?.Visitor.CanChange(alert.BuildingId) == false)
            {
                throw new RefusalException($"{successor.Name} cannot act on alerts in {alert.Building}. Choose somebody else.");
            }

            AlertWorkflow.SetAssignee(sql, alert.Id, successor?.Name, successor?.Id);
            AlertEvent.Log(sql, alert.Id, clock.GetUtcNow(), AlertEvent.Assigned, who, successor?.Name);
        }

        // Resolved alerts keep the name that they last showed.
        sql.Execute(
            "UPDATE alerts SET assignee = @Name WHERE assignee_id = @Id", new { UserStore.Require(sql, user).Name, Id = user });
        foreach (NotificationRule rule in legacy.Rules)
        {
            RuleStore.Remove(sql, rule.Id);
        }

        UserStore.Remove(sql, user);
        return legacy;
    });

    private static Legacy LegacyOf(Sql sql, long user) => new(
        sql.Query<Alert>($"{Alert.Select} WHERE a.assignee_id = @user AND a.resolved IS NULL ORDER BY a.id", new { user }),
        [.. RuleStore.All(sql).Where(rule => rule.User?.Id == user)]);
}
