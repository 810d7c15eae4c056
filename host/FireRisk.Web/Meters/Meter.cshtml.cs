using FireRisk.Risk.Sites;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Notifications.Deliveries;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using FireRisk.Web.Sites;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Meters;

internal sealed class MeterPage(MeterQueries meters, MeterRegistry registry, MeterFitting fitting) : OneMeterPage(meters)
{
    [BindProperty]
    public MeterPlace Place { get; set; } = new();

    public bool IsUnplaced => Board.BuildingId == Places.Unassigned;

    public MeterLogin? Login { get; private set; }

    public IActionResult OnGet() => Page();

    public IActionResult OnPostRotate() => Attempt(() =>
    {
        Login = registry.Rotate(Meter.Id);
        Settle();
        Load();
        return Page();
    });

    public IActionResult OnPostRevoke() => Attempt(() =>
    {
        registry.Revoke(Meter.Id);
        return Done("The meter is revoked and can no longer connect. Its readings are kept.", Routes.Meter(Meter.Id));
    });

    public IActionResult OnPostPlace() => Attempt(() =>
    {
        fitting.Place(Visitor, Meter.Id, Place.Address());
        return Done("The meter is placed.", Routes.Meter(Meter.Id));
    });
}
