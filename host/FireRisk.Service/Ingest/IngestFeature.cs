using FireRisk.Service.Hosting;

namespace FireRisk.Service.Ingest;

internal sealed class IngestFeature : Feature
{
    public override void AddServices(IServiceCollection services, ServiceSettings settings)
    {
        services.AddSingleton<SetAsideQueries>().AddSingleton<Intake>();
        services.AddHostedService(provider => provider.GetRequiredService<Intake>());
        services.AddHealthChecks().AddCheck<Intake>("readings");
    }
}
