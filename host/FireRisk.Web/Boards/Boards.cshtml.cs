using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;
using FireRisk.Web.Overview;

namespace FireRisk.Web.Boards;

internal sealed class BoardsPage(PortfolioQueries portfolio) : DashboardPage
{
    public string? Search { get; private set; }

    public BoardGroup? Group { get; private set; }

    public Listing<BoardSummary> Boards { get; private set; } = null!;

    public void OnGet(string? q, string? show)
    {
        Search = q;
        Group = BoardGroup.All.FirstOrDefault(group => group.Key == show);
        var filter = new BoardFilter { Buildings = Visitor.Buildings, Conditions = Group?.Conditions, Search = q };
        Boards = portfolio.Boards(filter, Paging.Skip, Paging.Size);
    }
}
