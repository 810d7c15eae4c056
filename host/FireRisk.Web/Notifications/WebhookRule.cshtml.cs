using FireRisk.Service.Notifications;
using FireRisk.Service.Notifications.Rules;
using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace FireRisk.Web.Notifications;

/// <summary>For admins alone, because a webhook makes the host call any address that it can reach.</summary>
internal sealed class WebhookRulePage(RuleStore rules, UserStore users, Coverage coverage, DashboardLink dashboard)
    : RulePage(Channel.Webhook, rules, users, coverage, dashboard)
{
    /// <summary>Set in the one response that shows it.</summary>
    public string? NewSecret { get; private set; }

    protected override Role RoleToRead => Role.Admin;

    public IActionResult OnPost() => Attempt(() =>
    {
        Save(Rule with { User = ChosenOwner(), Name = Name, Address = Address ?? Rule.Address });
        return Id is null ? ShowSecret(Rule) : Done("The rule is saved.", NotificationRoutes.Rules);
    });

    public IActionResult OnPostRotate() =>
        Id is null ? NotFound() : Attempt(() => ShowSecret(Rules.Save(Rule with { Secret = null })));

    private PageResult ShowSecret(NotificationRule rule)
    {
        NewSecret = rule.Secret;
        return Page();
    }
}
