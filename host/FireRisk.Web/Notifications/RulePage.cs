using FireRisk.Service.Alerts;
using FireRisk.Service.Hosting;
using FireRisk.Service.Notifications;
using FireRisk.Service.Notifications.Rules;
using FireRisk.Service.People;
using FireRisk.Web.Access;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;

namespace FireRisk.Web.Notifications;

/// <summary>Adds a rule, or changes the one in the query. Somebody else's is not found, like one that does not exist.</summary>
internal abstract class RulePage(Channel channel, RuleStore rules, UserStore users, Coverage coverage, DashboardLink dashboard)
    : DashboardPage
{
    [FromQuery]
    public long? Id { get; set; }

    [BindProperty]
    public long? Owner { get; set; }

    [BindProperty]
    public string? Name { get; set; }

    [BindProperty]
    public string? Address { get; set; }

    [BindProperty(Name = "level")]
    public string? LevelKey { get; set; }

    /// <summary>None for all.</summary>
    [BindProperty]
    public List<string> Buildings { get; set; } = [];

    public NotificationRule Rule { get; private set; } = new(channel);

    public bool IsAdmin => Visitor.Role == Role.Admin;

    public IReadOnlyList<User> Users => field ??= users.All();

    /// <summary>With those that the rule already names, so that saving it never widens it unnoticed.</summary>
    public IEnumerable<string> BuildingChoices =>
        HttpContext.BuildingNames(coverage.Buildings().Where(Visitor.CanSee).Union(Rule.Buildings?.AsEnumerable() ?? []))
            .Distinct();

    protected User? Self => HttpContext.Account();

    protected RuleStore Rules => rules;

    public override void OnPageHandlerExecuting(PageHandlerExecutingContext context)
    {
        base.OnPageHandlerExecuting(context);
        if (context.Result is not null || Id is not { } id)
        {
            return;
        }

        if (rules.Find(id) is { } rule && rule.Channel == Rule.Channel && rule.IsManagedBy(Visitor))
        {
            Rule = rule;
        }
        else
        {
            context.Result = NotFound();
        }
    }

    public virtual IActionResult OnGet()
    {
        (Owner, Name, LevelKey) = (Rule.User?.Id, Rule.Name, Level.Of(Rule).Key);
        Buildings = HttpContext.BuildingNames(Rule.Buildings);
        return Page();
    }

    public IActionResult OnPostRemove()
    {
        if (Id is null)
        {
            return NotFound();
        }

        rules.Remove(Rule.Id);
        return Done("The rule is removed.", NotificationRoutes.Rules);
    }

    /// <summary>Saves <paramref name="rule"/> with the alerts and buildings that were chosen.</summary>
    protected void Save(NotificationRule rule)
    {
        Level level = Level.All.FirstOrDefault(level => level.Key == LevelKey)
            ?? throw new RefusalException("Choose which alerts are sent.");
        if (Buildings.Except(BuildingChoices).Any())
        {
            throw new RefusalException("Choose buildings from the list.");
        }

        List<long> chosen = HttpContext.BuildingsNamed(Buildings);
        if (chosen.FindAll(building => rule.User?.Visitor.CanSee(building) == false) is [long foreign, ..])
        {
            throw new RefusalException($"{HttpContext.BuildingName(foreign)} is not one of the buildings of {rule.User!.Name}.");
        }

        Rule = rules.Save(rule with
        {
            Severity = level.Severity,
            EscalationsOnly = level.EscalationsOnly,
            Buildings = chosen.Count == 0 ? null : chosen.ToHashSet(),
        });
        dashboard.Learn(HttpContext, Visitor);
    }

    protected User? ChosenOwner() => Owner is null
        ? null
        : Users.FirstOrDefault(user => user.Id == Owner) ?? throw new RefusalException("That user has been removed.");
}
