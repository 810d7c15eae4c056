using FireRisk.Service.HomeAssistant;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.HomeAssistant;

internal sealed class HomeAssistantPage(HomeAssistantSwitch homeAssistant, ServiceSettings settings, Listeners listeners)
    : DashboardPage
{
    public const string Route = "/home-assistant";

    public bool IsOn => homeAssistant.IsOn == true;

    public bool IsBrokerEmbedded => settings.Broker is null;

    public string Broker => settings.Broker
        ?? $"this host, port {listeners.Mqtt?.Port}, {(settings.Certificate is null ? "without" : "with")} TLS";

    /// <summary>Set in the one response that shows it.</summary>
    public string? NewPassword { get; private set; }

    protected override Role RoleToRead => Role.Admin;

    public IActionResult OnGet() => Page();

    public IActionResult OnPostOn()
    {
        NewPassword = homeAssistant.TurnOn();
        return IsBrokerEmbedded ? Page() : Done("Boards are now published for Home Assistant.", Route);
    }

    public IActionResult OnPostOff()
    {
        homeAssistant.TurnOff();
        return Done("The boards are taken out of Home Assistant.", Route);
    }
}
