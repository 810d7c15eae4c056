using FireRisk.Service.Hazards.Sections;
using FireRisk.Service.Hazards.Tracking;
using FireRisk.Service.Hazards.Watching;
using FireRisk.Service.Hosting;

namespace FireRisk.Service.Hazards;

internal sealed class HazardsFeature : Feature
{
    public override void AddServices(IServiceCollection services, ServiceSettings settings)
    {
        foreach (Hazard hazard in Hazard.All)
        {
            services.AddSingleton(hazard);
        }

        services.AddSingleton<Estimator>().AddSingleton<Judge>().AddSingleton<Lag>();
        services.AddSingleton<SectionQueries>().AddSingleton<WatchKeeper>();
        services.AddHostedService(provider => provider.GetRequiredService<WatchKeeper>());
    }
}
