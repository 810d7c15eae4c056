using FireRisk.Risk.Sections;
using FireRisk.Service.Portfolio;
using static System.FormattableString;

namespace FireRisk.Service.HomeAssistant;

/// <param name="UncertaintyOhm">One standard deviation.</param>
internal sealed record PhaseFigure(string Key, string Name, int Phase, double? Ohm, double? UncertaintyOhm);

/// <summary>The entities that only some boards have: a loop for each of three phases, and their section's resistance.</summary>
internal sealed class PhaseFigures(IEnumerable<CircuitReport> circuits, Section? section)
{
    public IReadOnlyList<PhaseFigure> All { get; } =
    [
        .. circuits.Where(circuit => circuit.At.Point is { IsMain: true, Phase: > 0 }).Select(Loop),
        .. section is { Upstream: not null } ? section.Phases.Select(phase => Part(phase, section.Phases.Count > 1)) : [],
    ];

    private static PhaseFigure Loop(CircuitReport circuit)
    {
        int phase = circuit.At.Point.Phase;
        double? ohm = circuit.Doubt is null ? circuit.Ohm : null;
        return new PhaseFigure(
            Invariant($"loop_l{phase}"), Invariant($"Loop resistance L{phase}"), phase, ohm, circuit.Contact?.NoiseOhm);
    }

    private static PhaseFigure Part(PhaseResistance part, bool isOneOfThree)
    {
        var figure = new PhaseFigure("section", "Section resistance", part.Phase, part.Ohm, (part.High - part.Low) / 3.92);
        return isOneOfThree
            ? figure with { Key = Invariant($"section_l{part.Phase}"), Name = Invariant($"{figure.Name} L{part.Phase}") }
            : figure;
    }
}
