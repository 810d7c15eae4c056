using FireRisk.Files.Devices;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.People;
using FireRisk.Web.Sites;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Devices;

internal sealed class AddDevicePage(DeviceSetup setup) : DashboardPage
{
    [BindProperty(SupportsGet = true)]
    public string? Meter { get; set; }

    [BindProperty(SupportsGet = true)]
    public string? Make { get; set; }

    [BindProperty(SupportsGet = true)]
    public MeterPlace Place { get; set; } = new();

    [BindProperty(SupportsGet = true)]
    public bool ThreePhase { get; set; }

    /// <summary>It is on the broker that is listened to, under <see cref="Source"/>.</summary>
    [BindProperty(SupportsGet = true)]
    public bool Listened { get; set; }

    [BindProperty(SupportsGet = true)]
    public string? Source { get; set; }

    [BindProperty]
    public string? Mapping { get; set; }

    /// <summary>Set in the one response that shows the password.</summary>
    public DeviceSettings? Settings { get; private set; }

    protected override Role RoleToRead => Role.Manager;

    public IActionResult OnGet()
    {
        Meter ??= string.IsNullOrWhiteSpace(Source) ? null : MeterIds.From(Source[(Source.LastIndexOf('/') + 1)..]);
        return Page();
    }

    public IActionResult OnPost() => Attempt(() =>
    {
        Make make = DeviceSettings.Makes.FirstOrDefault(known => known.ToString() == Make);
        string? source = Listened ? Typed.Text(Source, "start of its topics").TrimEnd('/') : null;
        BoardAddress address = Place.Address() with { HasThreePhases = ThreePhase };
        MeterLogin login = setup.Add(Visitor, Typed.Text(Meter, "meter's id"), address, new DeviceChoice(make, source, Mapping));
        if (Listened)
        {
            return Done("The device is placed. Its values appear here as it sends them.", Routes.Meter(login.Id));
        }

        Settle();
        Settings = DeviceSettings.Of(HttpContext, make, login.Id, login.Password);
        return Page();
    });
}
