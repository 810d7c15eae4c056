using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Portfolio;
using FireRisk.Web.Boards;

namespace FireRisk.Web.Corrections;

/// <summary>Who has changed a board or taken back its evidence, and why. Anybody who sees the board may read it.</summary>
internal sealed class RecordPage(PortfolioQueries portfolio, PlaceDirectory places) : OneBoardPage(portfolio)
{
    public List<PlaceEvent> Events { get; private set; } = [];

    public int Total { get; private set; }

    public void OnGet() => (Events, Total) = (places.Record(Board.Id, Paging.Size, Paging.Skip), places.RecordLength(Board.Id));
}
