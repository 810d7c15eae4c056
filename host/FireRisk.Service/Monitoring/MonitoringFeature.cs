using FireRisk.Service.Hosting;

namespace FireRisk.Service.Monitoring;

internal sealed class MonitoringFeature : Feature
{
    public override void AddServices(IServiceCollection services, ServiceSettings settings)
    {
        services.AddSingleton<Estimates>().AddSingleton<MonitorLoop>();
        services.AddHostedService(provider => provider.GetRequiredService<MonitorLoop>());
        services.AddHealthChecks().AddCheck<MonitorLoop>("estimates");
    }
}
