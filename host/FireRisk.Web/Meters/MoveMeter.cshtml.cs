using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using FireRisk.Web.Sites;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Meters;

/// <summary>Moves a meter to another board, corrects where it was said to be, or fits a retired one again.</summary>
internal sealed class MoveMeterPage(MeterQueries meters, SiteStore sites, MeterFitting fitting) : OneMeterPage(meters)
{
    [FromQuery]
    public long? Near { get; set; }

    /// <summary>It never was where it is listed.</summary>
    [BindProperty]
    public bool Mistake { get; set; }

    [BindProperty]
    public bool Swap { get; set; }

    [BindProperty]
    public string? When { get; set; }

    public MeterLogin? Login { get; private set; }

    public BoardChoices Choices =>
        BoardChoices.Of(sites.Current.Site, Visitor, Near ?? Board.BuildingId, Listed.IsOnIt ? Board.Id : null, farEnds: true);

    protected override Role RoleToRead => Role.Manager;

    public IActionResult OnGet() => Page();

    /// <param name="from">The board that the form showed it on.</param>
    public IActionResult OnPost(long? to, long? from) => Attempt(() =>
    {
        if (from is not null && from != Board.Id)
        {
            throw new RefusalException($"The meter has been moved to {Board.Name} meanwhile, so nothing was changed.");
        }

        DateTimeOffset? since = Mistake ? null : Typed.Time(When, "time of the move", Time);
        long board = to ?? throw new RefusalException("Choose where it goes.");
        if (Swap)
        {
            fitting.Swap(Visitor, Meter.Id, board, since);
            return Done("The two meters have changed places.", Routes.Meter(Meter.Id));
        }

        Login = fitting.Move(Visitor, Meter.Id, board, since);
        if (Login is null)
        {
            return Done("The meter is moved. Each board keeps what was measured on it.", Routes.Meter(Meter.Id));
        }

        Settle();
        Load();
        return Page();
    });
}
