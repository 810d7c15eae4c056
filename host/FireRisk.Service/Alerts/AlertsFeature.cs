using FireRisk.Service.Hosting;

namespace FireRisk.Service.Alerts;

internal sealed class AlertsFeature : Feature
{
    public override void AddServices(IServiceCollection services, ServiceSettings settings)
    {
        services.AddSingleton(settings.Sections.Get<EscalationSettings>("Escalation").Checked());
        services.AddSingleton<AlertQueries>().AddSingleton<AlertWorkflow>().AddSingleton<AlertTimers>().AddSingleton<VisitDesk>();
    }
}
