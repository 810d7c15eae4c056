using FireRisk.Service.Broker.Listening;
using FireRisk.Service.Evidence.Samples;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Devices;

internal sealed class FoundDevicesPage(ListeningSwitch listening, FoundDevices found, Database database) : DashboardPage
{
    [BindProperty]
    public string? Address { get; set; }

    [BindProperty]
    public string? Username { get; set; }

    [BindProperty]
    public string? Password { get; set; }

    [BindProperty]
    public string? Filter { get; set; }

    [BindProperty]
    public bool Unencrypted { get; set; }

    public ListenedBroker? Broker => field ??= listening.Current;

    protected override Role RoleToRead => Role.Manager;

    protected override Role RoleToPost => Role.Admin;

    /// <summary>That broker may carry any building's devices, so only somebody who manages all of them sees these.</summary>
    public List<FoundDevice> Unplaced()
    {
        HashSet<string?> placed = [.. database.Read(DeviceRecord.Listened).Select(device => device.Source)];
        return Visitor.ManagesAll
            ? found.List(Time.Now.ToUnixTimeMilliseconds()).FindAll(device => !placed.Contains(device.Source))
            : [];
    }

    public IActionResult OnGet()
    {
        (Address, Username, Filter) = (Broker?.Address, Broker?.Username, Broker?.Filter);
        Unencrypted = Broker is not null && new Uri(Broker.Address) is { Scheme: "mqtt", IsLoopback: false };
        return Page();
    }

    public IActionResult OnPostListen() => Attempt(() =>
    {
        var broker = new ListenedBroker
        {
            Address = Typed.Text(Address, "broker's address"),
            Username = Username?.Trim(),
            Password = Password,
            Filter = Filter?.Trim() ?? ListenedBroker.Everything,
        };
        listening.TurnOn(broker, Unencrypted);
        return Done("FireRisk is connecting to that broker. Devices appear here as they send.", DeviceRoutes.Found);
    });

    public IActionResult OnPostStop()
    {
        listening.TurnOff();
        return Done(
            "FireRisk no longer listens there. The meters that were placed from it will fall silent.", DeviceRoutes.Found);
    }
}
