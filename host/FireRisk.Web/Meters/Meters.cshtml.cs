using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Meters;

internal sealed class MetersPage(MeterQueries meters) : DashboardPage
{
    [FromQuery]
    public string? Find { get; set; }

    public Listing<ListedMeter> Meters { get; private set; } = null!;

    public void OnGet() => Meters = meters.WorstFirst(Visitor.Buildings, Find, Paging.Skip, Paging.Size);
}
