using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Words;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Reports;

internal sealed class ReportPage(BuildingReports reports, SiteStore sites) : DashboardPage
{
    public async Task<IActionResult> OnGetAsync(string? building)
    {
        if (HttpContext.VisibleBuilding(building) is null || !reports.BuildingNames.Contains(building, Names.Comparer))
        {
            return NotFound();
        }

        // It is handed on, so its dates are the site's and not the reader's.
        LocalTime time = Time with { Zone = sites.Current.Site.TimeZone };
        return Content(await reports.RenderAsync(reports.Gather(building!), time), "text/html; charset=utf-8");
    }
}
