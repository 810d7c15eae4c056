using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Portfolio;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Boards;

/// <summary>A board with its worst circuits, or one circuit of it.</summary>
internal sealed class BoardPage(
    PortfolioQueries portfolio,
    CircuitViews circuits,
    AlertQueries alerts,
    VisitLog visits,
    SiteStore sites,
    PlaceDirectory places,
    MeterRegistry meters)
    : OneBoardPage(portfolio)
{
    private const int MostInDetail = 2;
    private const int MostChanges = 4;

    /// <summary>The one circuit that was asked for, if any.</summary>
    public CircuitReport? Chosen { get; private set; }

    public IReadOnlyList<CircuitReport> Circuits { get; private set; } = [];

    public IReadOnlyList<CircuitView> InDetail { get; private set; } = [];

    public IReadOnlyList<Alert> Alerts { get; private set; } = [];

    public IReadOnlyList<Visit> Visits { get; private set; } = [];

    public Place? Place => sites.Current.Site.Find(Board.Id);

    public double? CommissionedAmps => sites.Find(Place!.Board.Id)?.CommissionedAmps;

    public List<PlaceEvent> Changes => field ??= places.Record(Chosen?.PlaceId ?? Board.Id, MostChanges);

    /// <summary>Where a board that has no meter, or only imported results, gets one.</summary>
    public string? FitAddress
    {
        get
        {
            if (Board.Meter is not null && meters.Find(Board.Meter) is { CanSend: true } or { Revoked: not null })
            {
                return null;
            }

            return Place is { Circuit: null } place ? Routes.AddMeter(place.Building.Name, place.Board.Name, place.Meter) : null;
        }
    }

    public IActionResult OnGet(string? circuit, int? days)
    {
        Circuits = circuits.Of(Board.Id);
        Chosen = Circuits.FirstOrDefault(report => Names.Same(report.Name, circuit));
        if (circuit is not null && Chosen is null)
        {
            return NotFound();
        }

        InDetail =
        [
            .. (Chosen is null ? Circuits.Take(MostInDetail) : Circuits.Where(report => report.PlaceId == Chosen.PlaceId))
                .Select(report => circuits.Detail(report) with { ShownDays = days > 0 ? days : null }),
        ];
        Alerts =
        [
            .. alerts.OfBoard(Board.Id)
                .Where(alert => Chosen is null || alert.BuildingWide || Names.Same(alert.Circuit ?? circuit, circuit)),
        ];
        Visits = [.. visits.Of(Board.Id).Where(visit => Chosen is null || visit.PlaceId == Chosen.PlaceId)];
        return Page();
    }
}
