using FireRisk.Service.Hosting;

namespace FireRisk.Service.Editing;

internal sealed class EditingFeature : Feature
{
    public override void AddServices(IServiceCollection services, ServiceSettings settings) =>
        services.AddSingleton<SiteImport>().AddSingleton<PlaceEdits>().AddSingleton<PlaceDirectory>()
            .AddSingleton<MeterFitting>().AddSingleton<DeviceSetup>();
}
