using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Alerts;

internal sealed class AlertsPage(AlertQueries alerts) : DashboardPage
{
    [FromQuery]
    public string? Building { get; set; }

    [FromQuery]
    public bool Resolved { get; set; }

    public Listing<Alert> Alerts { get; private set; } = null!;

    public IActionResult OnGet()
    {
        long? building = HttpContext.VisibleBuilding(Building);
        if (Building is not null && building is null)
        {
            return NotFound();
        }

        var filter = new AlertFilter { Resolved = Resolved, Buildings = building is null ? Visitor.Buildings : [building.Value] };
        Alerts = alerts.List(filter, Paging.Skip, Paging.Size);
        return Page();
    }
}
