using FireRisk.Service.Hosting;

namespace FireRisk.Service.Calibrations;

/// <summary>What an electrician brings back from a board: calibration records, and readings that had no network.</summary>
internal sealed class CalibrationsFeature : Feature
{
    public override void AddServices(IServiceCollection services, ServiceSettings settings) =>
        services.AddSingleton<CalibrationLog>().AddSingleton<Deliveries>();
}
