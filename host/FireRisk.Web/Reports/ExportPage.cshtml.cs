using System.Text;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Words;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Reports;

internal sealed class ExportPage(ReadingExport export, PortfolioQueries portfolio, SiteStore sites) : DashboardPage
{
    public async Task<IActionResult> OnGetAsync(string? building, string? meter, string? board)
    {
        long? buildingId = HttpContext.VisibleBuilding(building);
        BoardSummary? named = (board ?? meter) is { } key ? portfolio.Board(key) : null;
        bool hidden = (board ?? meter) is not null && (named is null || !Visitor.CanSee(named.BuildingId));
        if (hidden || (building is not null && buildingId is null))
        {
            return NotFound();
        }

        LocalTime time = Time with { Zone = sites.Current.Site.TimeZone };
        Response.ContentType = "text/csv; charset=utf-8";
        Response.Headers.ContentDisposition =
            $"attachment; filename=firerisk-{named?.Meter ?? "readings"}-{time.Format(time.Now, "yyyy-MM-dd")}.csv";

        // With the byte-order mark, without which Excel misreads any name that is not ASCII.
        await using var output = new StreamWriter(Response.Body, Encoding.UTF8, leaveOpen: true);
        var filter = new ExportFilter(
            buildingId is { } id ? [id] : Visitor.Buildings, meter, Board: board is null ? null : named!.Id);
        await export.WriteAsync(output, filter, HttpContext.RequestAborted, forPeople: time);
        return new EmptyResult();
    }
}
