using FireRisk.Service.Ingest;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Web.Meters;

internal sealed class SetAsidePage(SetAsideQueries setAside) : DashboardPage
{
    public Listing<SetAsideMessage> Messages { get; private set; } = null!;

    public void OnGet(string? meter) => Messages = setAside.List(Visitor.Buildings, meter, Paging.Skip, Paging.Size);
}
