using FireRisk.Service.Hosting;

namespace FireRisk.Service.Portfolio;

internal sealed class PortfolioFeature : Feature
{
    public override void AddServices(IServiceCollection services, ServiceSettings settings) =>
        services.AddSingleton<PortfolioQueries>().AddSingleton<MeterQueries>().AddSingleton<CircuitQueries>();
}
