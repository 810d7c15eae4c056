using FireRisk.Files.Carried;
using FireRisk.Service.Calibrations;
using FireRisk.Service.Portfolio;
using FireRisk.Web.Meters;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Calibrations;

[RequestSizeLimit(2 * CarriedFile.MaxBytes)]
internal sealed class CalibrationsPage(MeterQueries meters, CalibrationLog log, Deliveries deliveries)
    : OneMeterPage(meters)
{
    public static string Address(string meter) => $"/meters/{meter}/calibrations";

    /// <param name="json">The record's own file, from which a meter that lost its calibration can be restored.</param>
    public IActionResult OnGet(long? record, bool json) =>
        record is null ? Page()
        : log.Find(Meter.Id, record.Value) is not { } found ? NotFound()
        : json ? File(System.Text.Encoding.UTF8.GetBytes(found.ToJson()), "application/json", $"{found.FileName()}.json")
        : Content(CalibrationSheet.Html(found), "text/html; charset=utf-8");

    public IActionResult OnPost(IFormFile? file) => Attempt(() =>
    {
        if (file is null)
        {
            return Refuse("Choose a file first.");
        }

        using Stream upload = file.OpenReadStream();
        CarriedFile carried = CarriedFile.Read(upload, file.FileName);
        return carried.Meter == Meter.Id
            ? Done(deliveries.Take((file.FileName, carried))[0].Summary, Address(Meter.Id))
            : Refuse($"That file is of the meter {carried.Meter}, not of {Meter.Id}.");
    });
}
