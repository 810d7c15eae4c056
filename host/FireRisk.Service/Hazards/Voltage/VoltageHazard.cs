using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards.Watching;
using static System.FormattableString;

namespace FireRisk.Service.Hazards.Voltage;

/// <summary>A lost neutral, an overvoltage, or a supply out of tolerance.</summary>
internal sealed class VoltageHazard : SampledHazard
{
    public override string Name => "voltage";

    public override IReadOnlyList<AlertKind> Kinds { get; } = [new(AlertKind.Voltage, "Dangerous voltage") { IsWiring = true }];

    protected override bool IsFoundByComparing => true;

    // Every sample has a voltage, and a good one says nothing of the wiring.
    protected override void ShowWatch(BoardCase board, LiveWatch live, WatchedPoint point)
    {
    }

    protected override Finding Word(Finding finding, WatchFinding found, SiteSettings settings) => finding with
    {
        Headline = found switch
        {
            { Conductor: Conductor.N } => Invariant($"The neutral is lost: a phase rose to {found.Size:0} V."),
            _ when finding.Severity == Severity.Critical => Invariant($"The voltage rose to {found.Size:0} V."),
            _ => "The supply's voltage is too often out of tolerance.",
        },
        Size = found.Size,
        BuildingWide = finding.AlsoOn.Count > 0,
    };
}
