using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.Notifications.Mail;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Notifications.Rules;

/// <summary>Holds the rules against the buildings, since one that was added is easily left out.</summary>
internal sealed class Coverage(Database database, SiteStore sites, MailServerStore mail)
{
    /// <summary>Those that are described or have a meter.</summary>
    public IReadOnlyList<long> Buildings() =>
        database.Read(sql => Watched(sql).Union(sites.Read(sql).Site.Buildings.Select(building => building.Id)).ToList());

    /// <summary>The buildings with a meter in which a critical alert would be told to nobody.</summary>
    public IReadOnlyList<long> Unheard() => database.Read(sql =>
    {
        bool canMail = mail.Read(sql) is not null;
        NotificationRule[] rules =
            [.. RuleStore.All(sql).Where(rule => !rule.EscalationsOnly && (canMail || rule.Channel != Channel.Email))];
        return Watched(sql).FindAll(building => !rules.Any(rule => rule.Covers(building)));
    });

    private static List<long> Watched(Sql sql) =>
        sql.Query<long>("SELECT DISTINCT building_id FROM board_counts WHERE has_meter = 1");
}
