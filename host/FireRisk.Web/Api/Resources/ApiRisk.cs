using System.ComponentModel;
using FireRisk.Service.Assessments;

namespace FireRisk.Web.Api.Resources;

[Description("A building's line in the ranking.")]
internal sealed class ApiRisk(BuildingFigure figure)
{
    public string Building => figure.Building;

    public long BuildingId => figure.BuildingId;

    [Description("The probability of a fire within a year. Null until it is assessed, and for a building with no board.")]
    public double? Risk => figure.Risk;

    [Description("The share of the risk that rests on defaults, and that measuring could move either way.")]
    public double? AssumedShare => figure.AssumedShare;

    [Description("The main cause.")]
    public string? Cause => figure.Cause;

    [Description("The remedy that removes the most.")]
    public string? Remedy => figure.Remedy;
}
