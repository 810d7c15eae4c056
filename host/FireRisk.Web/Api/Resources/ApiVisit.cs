using System.ComponentModel;
using FireRisk.Service.Evidence;

namespace FireRisk.Web.Api.Resources;

[Description("An electrician's visit to a circuit.")]
internal sealed class ApiVisit(Visit visit)
{
    public long Id => visit.Id;

    public DateTime Time => visit.Time.UtcDateTime;

    public string Circuit => visit.Circuit;

    public VisitKind Kind => visit.Kind;

    [Description("Who recorded it.")]
    public string Who => visit.Who;

    public string Note => visit.Note;
}
