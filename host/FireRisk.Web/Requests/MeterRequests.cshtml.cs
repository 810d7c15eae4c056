using FireRisk.Protocol;
using FireRisk.Service.Estate;
using FireRisk.Service.Portfolio;
using FireRisk.Web.Meters;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Requests;

/// <summary>Takes the buttons on a meter's page, and goes back there.</summary>
internal sealed class MeterRequestsPage(MeterQueries meters, MeterRequests requests) : OneMeterPage(meters)
{
    private string Back => Routes.Meter(Meter.Id);

    public IActionResult OnGet() => Page();

    public IActionResult OnPostSelfTest() => Ask(MeterCommand.SelfTest);

    public IActionResult OnPostMeasure() => Ask(MeterCommand.MeasureLoop);

    public IActionResult OnPostCancel() => Done(RequestWords.Cancelled(requests.Cancel([Meter])), Back);

    private IActionResult Ask(string command) =>
        Attempt(() => Done(RequestWords.Asked(requests.Ask([Meter], command, Visitor.Name)), Back));
}
