using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.Notifications.Mail;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Notifications.Rules;

/// <summary>Holds the rules against the buildings, since one that was added is easily left out.</summary>
internal sealed class Coverage(Database database, SiteStore sites, MailServerStore mail)
{
    /// <summary>Those that are described or have a meter.</summary>
    public IReadOnlyList<long> Buildings() =>
        database.Read(sql => Watched(sql).Union(sites.Read(sql).Site.Buildings.Select(building => building.Id)).ToList());

    /// <summary>The watched buildings in which no rule would bring a critical alert to somebody who can act.</summary>
    public IReadOnlyList<long> Unheard() => database.Read(sql =>
    {
        bool canMail = mail.Read(sql) is not null;
        NotificationRule[] rules =
            [.. RuleStore.All(sql).Where(rule => !rule.EscalationsOnly && (canMail || rule.Channel != Channel.Email))];
        return Watched(sql).FindAll(building => !rules.Any(rule => rule.ReachesSomebodyWhoCanAct(building)));
    });

    /// <summary>
    /// Why being assigned the alert does not bring it to somebody who can act; null if it does, or nobody has it.
    /// </summary>
    public string? AssigneeProblem(Alert alert) => alert.Assignee is not { } name ? null : database.Read(sql =>
    {
        User? user = alert.AssigneeId is { } id ? UserStore.Find(sql, id) : null;
        return user switch
        {
            null => $"Nobody is told by FireRisk: {name} is not a user. Tell them yourself.",
            _ when !user.Visitor.CanSee(alert.BuildingId) =>
                $"Nobody is told by FireRisk: {name} cannot see {alert.Building}. Tell them yourself.",
            _ when mail.Read(sql) is null => $"Nobody is told by FireRisk: no mail server is set. Tell {name} yourself.",
            _ when !user.Visitor.CanChange(alert.BuildingId) =>
                $"{name} is told, but as a viewer cannot acknowledge or resolve it.",
            _ => null,
        };
    });

    private static List<long> Watched(Sql sql) =>
        sql.Query<long>(
            $"SELECT DISTINCT building_id FROM board_counts WHERE has_meter = 1 OR condition >= {Condition.Advisory:D}");
}
