using FireRisk.Service.Estate;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using Microsoft.AspNetCore.Mvc.Filters;

namespace FireRisk.Web.Meters;

/// <summary>
/// A page about the meter in its route. One in somebody else's building is not found, like one that does not exist.
/// </summary>
internal abstract class OneMeterPage(MeterQueries meters) : DashboardPage
{
    public ListedMeter Listed { get; private set; } = null!;

    public MeterRecord Meter => Listed.Meter;

    /// <summary>The one that it is on, or was on last.</summary>
    public BoardSummary Board => Listed.Board;

    public bool CanChange => Visitor.CanChange(Board.BuildingId);

    public override void OnPageHandlerExecuting(PageHandlerExecutingContext context)
    {
        base.OnPageHandlerExecuting(context);
        if (context.Result is null && !Load())
        {
            context.Result = NotFound();
        }
    }

    /// <summary>Again after a change, for a page that shows its outcome.</summary>
    protected bool Load()
    {
        ListedMeter? listed = meters.Find((string)RouteData.Values["meter"]!);
        Listed = listed!;
        return listed is not null && Visitor.CanSee(listed.Board.BuildingId);
    }
}
