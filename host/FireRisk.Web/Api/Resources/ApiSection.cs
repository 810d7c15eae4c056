using System.ComponentModel;
using FireRisk.Risk.Sections;
using FireRisk.Service.Hazards.Watching;

namespace FireRisk.Web.Api.Resources;

[Description("The wiring from a board or a circuit's far end to the next meter upstream, or to the supply.")]
internal sealed class ApiSection(Section section)
{
    public long BoardId => WatchUnit.PlaceOf(section.Point);

    [Description("Null for the supply.")]
    public long? UpstreamBoardId => section.Upstream is { } upstream ? WatchUnit.PlaceOf(upstream) : null;

    public string Name => section.Name;

    [Description("As of its last sample. The board's condition also says whether that is recent.")]
    public SectionState State => section.State;

    public string Summary => section.Summary;

    [Description("Line and neutral together, on each phase that has an estimate.")]
    public IEnumerable<ApiPhaseResistance> Phases => section.Phases.Select(phase => new ApiPhaseResistance(phase));

    [Description("The smallest joint that would alert within about a week.")]
    public double? SmallestDetectableOhm => section.SmallestOhm;

    public double RatedAmps => section.RatedAmps;

    [Description("The highest current of ten minutes in 90 days, and at least 16. What can be resolved is judged at it.")]
    public double CarriedAmps => section.CarriedAmps;
}

[Description("A resistance with its 95 % interval.")]
internal sealed class ApiPhaseResistance(PhaseResistance resistance)
{
    [Description("1 to 3, as found from the voltage; null where there is only one, or it is not known.")]
    public int? Phase => resistance.Phase == 0 ? null : resistance.Phase;

    public double Ohm => resistance.Ohm;

    public double Low => resistance.Low;

    public double High => resistance.High;
}
