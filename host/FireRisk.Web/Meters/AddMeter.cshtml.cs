using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.People;
using FireRisk.Web.Sites;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Meters;

internal sealed class AddMeterPage(MeterFitting fitting) : DashboardPage
{
    [BindProperty(SupportsGet = true)]
    public string? Meter { get; set; }

    [BindProperty(SupportsGet = true)]
    public MeterPlace Place { get; set; } = new();

    public MeterLogin? Login { get; private set; }

    protected override Role RoleToRead => Role.Manager;

    public IActionResult OnGet() => Page();

    public IActionResult OnPost() => Attempt(() =>
    {
        Login = fitting.Add(Visitor, Typed.Text(Meter, "meter's id"), Place.Address());
        Settle();
        return Page();
    });
}
