using FireRisk.Service.Hosting;
using FireRisk.Service.Notifications;
using FireRisk.Service.Notifications.Rules;
using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Notifications;

/// <summary>Anybody may have alerts mailed to their own address. Only an admin sends them to another.</summary>
internal sealed class EmailRulePage(RuleStore rules, UserStore users, Coverage coverage, DashboardLink dashboard)
    : RulePage(Channel.Email, rules, users, coverage, dashboard)
{
    public string? OwnAddress => Self?.Email;

    protected override Role RoleToPost => Role.Viewer;

    public override IActionResult OnGet()
    {
        IActionResult page = base.OnGet();
        (Owner, Address) = (Id is null ? Self?.Id : Owner, Rule.Address);
        return page;
    }

    public IActionResult OnPost() => Attempt(() =>
    {
        Save(WithRecipient());
        return Done("The rule is saved. Send a test to be sure that it arrives.", NotificationRoutes.Rules);
    });

    private NotificationRule WithRecipient()
    {
        if (!IsAdmin)
        {
            return Rule with { User = Self };
        }

        // A new form offers the admin themselves, who has no limits to lose.
        User? owner = ChosenOwner();
        if (Address is not null && owner is not null && owner.Id != Self?.Id)
        {
            throw new RefusalException(
                $"Choose either {owner.Name} or the address. A rule for an address does not keep to a user's buildings.");
        }

        return Rule with { User = Address is null ? owner : null, Address = Address };
    }
}
