using FireRisk.Service.Alerts;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using FireRisk.Web.Access;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Alerts;

internal sealed class AlertsPage(AlertQueries alerts) : DashboardPage
{
    [FromQuery]
    public string? Building { get; set; }

    [FromQuery]
    public bool Resolved { get; set; }

    /// <summary>Null for anybody's, and empty for those that nobody has.</summary>
    public string? Assignee => ((string?)Request.Query["assignee"])?.Replace("\0", "").Trim();

    /// <summary>The visitor first, then everybody else who has an open alert.</summary>
    public IEnumerable<string> Assignees =>
        new[] { HttpContext.Account()?.Name }
            .Concat(alerts.Assignees(Visitor.Buildings).Order(StringComparer.OrdinalIgnoreCase)).Append(Assignee)
            .OfType<string>().Where(name => name.Length > 0).Distinct(StringComparer.OrdinalIgnoreCase);

    public Listing<Alert> Alerts { get; private set; } = null!;

    public IActionResult OnGet()
    {
        long? building = HttpContext.VisibleBuilding(Building);
        if (Building is not null && building is null)
        {
            return NotFound();
        }

        var filter = new AlertFilter { Resolved = Resolved, Buildings = building is null ? Visitor.Buildings : [building.Value] };
        Alerts = alerts.List(filter with { Assignee = Assignee }, Paging.Skip, Paging.Size);
        return Page();
    }
}
