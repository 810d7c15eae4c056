using FireRisk.Service.Hosting;

namespace FireRisk.Service.Imports;

internal sealed class ImportsFeature : Feature
{
    public override void AddServices(IServiceCollection services, ServiceSettings settings) =>
        services.AddSingleton<HistoryImport>().AddSingleton<EnteredResults>().AddSingleton<ColumnMemory>();
}
