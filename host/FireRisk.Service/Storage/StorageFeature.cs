using FireRisk.Service.Hosting;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace FireRisk.Service.Storage;

internal sealed class StorageFeature : Feature
{
    public override void AddServices(IServiceCollection services, ServiceSettings settings)
    {
        services.AddSingleton(_ => Database.For(settings));
        services.AddHealthChecks().AddCheck<DatabaseHealth>("database");
        if (settings.Postgres is null)
        {
            services.AddHostedService<ServiceLock>();
        }
    }

    private sealed class DatabaseHealth(Database database) : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context, CancellationToken cancellationToken = default) =>
            Task.FromResult(database.IsReadable() ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy());
    }
}
