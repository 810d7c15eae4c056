using System.ComponentModel;
using FireRisk.Service.Alerts;
using FireRisk.Service.Evidence;

namespace FireRisk.Web.Api.Resources;

[Description("One line of an alert's record.")]
internal sealed class ApiAlertEvent(AlertEvent line)
{
    public long Id => line.Id;

    public DateTime Time => line.Time.UtcDateTime;

    [Description("Such as raised, worsened, acknowledged, assigned, commented, snoozed or resolved.")]
    public string Type => line.Type;

    [Description("The alert's severity at that time.")]
    public Severity Severity => line.Severity;

    [Description("Null for the host itself.")]
    public string? Who => line.Who;

    public string? Note => line.Note;
}
