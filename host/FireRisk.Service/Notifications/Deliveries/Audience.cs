using FireRisk.Service.Alerts;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Notifications.Rules;
using FireRisk.Service.People;

namespace FireRisk.Service.Notifications.Deliveries;

/// <summary>Who hears of something that has happened to an alert.</summary>
internal static class Audience
{
    /// <param name="reachable">The users who can be mailed without a rule.</param>
    public static List<NotificationRule> Of(
        AlertEvent happened, Alert alert, IReadOnlyList<NotificationRule> rules, IReadOnlyList<User> reachable)
    {
        List<NotificationRule> told =
        [
            .. rules.Where(rule => rule.Wants(happened, alert.BuildingId)),
            .. reachable.Where(user => MustHear(user, happened, alert)).Select(NotificationRule.Directly),
        ];
        if (CallsForAction(happened) && !told.Exists(rule => rule.ReachesSomebodyWhoCanAct(alert.BuildingId)))
        {
            told.AddRange(reachable.Where(user => user.Role == Role.Admin).Select(NotificationRule.Directly));
        }

        return told;
    }

    private static bool CallsForAction(AlertEvent happened) =>
        happened is { Severity: >= Severity.Warning, Type: AlertEvent.Raised or AlertEvent.Worsened or AlertEvent.SnoozeEnded };

    /// <summary>
    /// Whatever the rules say, an assignee hears of their alert, and admins of an escalation or a failed estimate.
    /// </summary>
    private static bool MustHear(User user, AlertEvent happened, Alert alert)
    {
        bool isAssignee = user.Id == alert.AssigneeId;
        return user.Visitor.CanSee(alert.BuildingId) && happened.Type switch
        {
            AlertEvent.Raised => alert.Kind == AlertKind.EstimateFailed && user.Role == Role.Admin,
            AlertEvent.Assigned => isAssignee && happened.Who != user.Name,
            AlertEvent.Worsened or AlertEvent.SnoozeEnded => isAssignee,
            AlertEvent.Escalated => isAssignee || user.Role == Role.Admin,
            _ => false,
        };
    }
}
