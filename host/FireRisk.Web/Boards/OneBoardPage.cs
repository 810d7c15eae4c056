using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using Microsoft.AspNetCore.Mvc.Filters;

namespace FireRisk.Web.Boards;

/// <summary>
/// A page about the board in its route. A board in somebody else's building is not found, like one that does not exist.
/// </summary>
internal abstract class OneBoardPage(PortfolioQueries portfolio) : DashboardPage
{
    public BoardSummary Board { get; private set; } = null!;

    public bool CanChange => Visitor.CanChange(Board.BuildingId);

    public override void OnPageHandlerExecuting(PageHandlerExecutingContext context)
    {
        base.OnPageHandlerExecuting(context);
        if (context.Result is not null)
        {
            return;
        }

        if (portfolio.Board((string)RouteData.Values["board"]!) is { } board && Visitor.CanSee(board.BuildingId))
        {
            Board = board;
        }
        else
        {
            context.Result = NotFound();
        }
    }
}
