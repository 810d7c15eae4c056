using FireRisk.Protocol;
using FireRisk.Service.Estate;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;

namespace FireRisk.Web.Requests;

internal sealed class BuildingRequestsPage(MeterRequests requests, TimeProvider clock) : DashboardPage
{
    public string Name => Request.Query["name"].FirstOrDefault() ?? "";

    public IReadOnlyList<MeterRecord> Meters { get; private set; } = [];

    public bool CanChange { get; private set; }

    public static string Address(string building) => "/building/requests" + QueryString.Create("name", building);

    public override void OnPageHandlerExecuting(PageHandlerExecutingContext context)
    {
        base.OnPageHandlerExecuting(context);
        if (context.Result is not null)
        {
            return;
        }

        if (HttpContext.VisibleBuilding(Name) is { } id)
        {
            (Meters, CanChange) = (requests.MetersOf(id), Visitor.CanChange(id));
        }
        else
        {
            context.Result = NotFound();
        }
    }

    public List<RequestWords> Latest() => RequestWords.Latest(requests, Meters, clock.GetUtcNow());

    public IActionResult OnGet() => Page();

    public IActionResult OnPostSelfTest() => Ask(MeterCommand.SelfTest);

    public IActionResult OnPostMeasure() => Ask(MeterCommand.MeasureLoop);

    public IActionResult OnPostCancel() => Done(RequestWords.Cancelled(requests.Cancel(Meters)), Address(Name));

    private IActionResult Ask(string command) =>
        Attempt(() => Done(RequestWords.Asked(requests.Ask(Meters, command, Visitor.Name)), Address(Name)));
}
