using FireRisk.Service.Editing;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;

namespace FireRisk.Web.Inspections;

/// <summary>The electrician's records in the dashboard: each board's schedule, what is due, and the report's evidence.</summary>
internal sealed class InspectionsFeature : Feature
{
    public override void AddServices(IServiceCollection services, ServiceSettings settings) => services
        .AddSingleton<InspectionLog>().AddSingleton<DueList>().AddSingleton<BoardSchedules>().AddSingleton<BulkMeters>()
        .AddSingleton<Reports.RecordOfMonitoring>()
        .AddSingleton(new NavEntry("What is due", "/due", 5))
        .AddSingleton(new NavEntry("Add many meters", "/add-meters", 11, Menu.More, Role.Manager))
        .AddSingleton(new PageSection(Slot.Board, "/Inspections/_BoardSection.cshtml"))
        .AddSingleton(new PageSection(Slot.Report, "/Reports/_Evidence.cshtml", Order: 10));
}
