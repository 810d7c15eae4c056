using FireRisk.Service.Editing;
using FireRisk.Service.Evidence.Samples;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;
using FireRisk.Web.Meters;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Devices;

/// <summary>How another maker's meter is set up, and how its messages are read.</summary>
internal sealed class DevicePage(MeterQueries meters, DeviceSetup setup, Database database) : OneMeterPage(meters)
{
    [BindProperty]
    public string? Mapping { get; set; }

    public DeviceRecord Device => field ??= database.Read(sql => DeviceRecord.Find(sql, Meter.Id)) ?? new() { Meter = Meter.Id };

    protected override Role RoleToRead => Role.Manager;

    public IActionResult OnGet()
    {
        Mapping = Device.Mapping;
        return Page();
    }

    public IActionResult OnPost() => Attempt(() =>
    {
        setup.Map(Visitor, Meter.Id, Mapping);
        return Done("The mapping is saved. It applies from the next message on.", Routes.Meter(Meter.Id));
    });
}
