using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.Storage;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace FireRisk.Service.Monitoring;

/// <summary>Keeps the estimates current.</summary>
internal sealed class MonitorLoop(
    Database database, Estimates estimates, Attendance attendance, Lag lag, ILogger<MonitorLoop> log)
    : Worker(database, "Estimates", log), IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(lag.Why() is null ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy());

    protected override bool Step(CancellationToken stopping) => estimates.Step();

    protected override void OnStepped(string? failure)
    {
        lag.Failure = failure;
        if (failure is not null)
        {
            attendance.Interrupt();
        }
    }
}
