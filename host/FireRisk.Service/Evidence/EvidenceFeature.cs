using FireRisk.Service.Hosting;

namespace FireRisk.Service.Evidence;

internal sealed class EvidenceFeature : Feature
{
    public override void AddServices(IServiceCollection services, ServiceSettings settings)
    {
        services.AddSingleton<ReadingExport>().AddSingleton<ReadingImport>().AddSingleton<ReadingCorrections>()
            .AddSingleton<ResultQueries>();
        services.AddSingleton<ImportLog>().AddSingleton<VisitLog>();
    }
}
