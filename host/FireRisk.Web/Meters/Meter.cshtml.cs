using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.Ingest;
using FireRisk.Service.Portfolio;
using FireRisk.Web.Sites;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace FireRisk.Web.Meters;

internal sealed class MeterPage(MeterQueries meters, MeterRegistry registry, MeterFitting fitting, SetAsideQueries setAside)
    : OneMeterPage(meters)
{
    [BindProperty]
    public MeterPlace Place { get; set; } = new();

    public bool IsUnplaced => Listed.IsOnIt && Board.BuildingId == Places.Unassigned;

    /// <summary>Its own new password, or that of the meter that has just replaced it.</summary>
    public MeterLogin? Login { get; private set; }

    public IReadOnlyList<(string Kind, long Count)> UnknownKinds => setAside.UnknownKinds(Meter.Id);

    public IActionResult OnGet() => Page();

    public IActionResult OnPostRotate() => Attempt(() => Listed.IsOnIt
        ? Show(registry.Rotate(Meter.Id))
        : throw new RefusalException("The meter is on no board. Fitting it to one gives it a new password."));

    public IActionResult OnPostReplace(string? successor) =>
        Attempt(() => Show(fitting.Replace(Visitor, Meter.Id, Typed.Text(successor, "new meter's id"))));

    public IActionResult OnPostRevoke() => Attempt(() =>
    {
        registry.Revoke(Meter.Id);
        return Done("The meter is revoked and can no longer connect. Its readings are kept.", Routes.Meter(Meter.Id));
    });

    public IActionResult OnPostRetire(string? why) => Attempt(() =>
    {
        fitting.Retire(Visitor, Meter.Id, why);
        return Done("The meter is retired. Its board keeps its history, and is no longer watched.", Routes.Meter(Meter.Id));
    });

    public IActionResult OnPostPlace() => Attempt(() =>
    {
        fitting.Place(Visitor, Meter.Id, Place.Address());
        return Done("The meter is placed.", Routes.Meter(Meter.Id));
    });

    private PageResult Show(MeterLogin login)
    {
        Login = login;
        Settle();
        Load();
        return Page();
    }
}
