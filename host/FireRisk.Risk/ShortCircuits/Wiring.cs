using FireRisk.Risk.Sites;

namespace FireRisk.Risk.ShortCircuits;

/// <summary>What one kind of fault can do on one section.</summary>
/// <param name="Probability">p·Q_c/Q_c0, capped at 1.</param>
internal sealed record SectionFault(CableSection Section, FaultKind Kind, double UnprotectedMetres, double Probability)
{
    /// <summary>Over the building's whole length of wire, this is the section's part of P_i = p_i·k_i.</summary>
    public double WeightedMetres => Probability * UnprotectedMetres;
}

/// <summary>A circuit as a short circuit finds it.</summary>
/// <param name="BoardLoopOhm">Line to neutral, at the board that it leaves.</param>
/// <param name="Rcd">Whether any RCD between it and the supply covers it.</param>
/// <param name="InsulationScales">Q_c/Q_c0 for each section.</param>
internal sealed record Wiring(
    Circuit Circuit, double BoardLoopOhm, bool Rcd, IReadOnlyList<double> InsulationScales, SiteSettings Settings)
{
    /// <summary>In Ω·mm²/m at 20 °C. A working cable has about 1.25 times as much.</summary>
    private const double CopperResistivity = 0.018, AluminiumResistivity = 0.029, Warm = 1.25;

    /// <summary>What a circuit's own cable adds to a loop that is measured at its far end.</summary>
    public static double CableLoopOhm(Circuit circuit) =>
        circuit.Sections.Sum(section => 2 * section.Metres * Resistivity(section) / section.Mm2) / Math.Pow(Legs(circuit), 2);

    public IEnumerable<SectionFault> Faults() => FaultKind.All
        .Where(kind => Circuit.Phases >= kind.PhasesNeeded && !(Rcd && kind == FaultKind.Enclosure))
        .SelectMany(Faults);

    // A fault on a ring is taken to be fed by one leg alone, which overstates the hazard.
    private static int Legs(Circuit circuit) => circuit.Ring == true ? 2 : 1;

    private static double Resistivity(CableSection section) =>
        section.Metal == Metal.Copper ? CopperResistivity : AluminiumResistivity;

    private IEnumerable<SectionFault> Faults(FaultKind kind)
    {
        bool toEarth = kind == FaultKind.Enclosure;
        double volts = kind.CurrentFactor * Settings.Volts;
        double nearOhm = BoardLoopOhm + (toEarth ? Settings.EarthPathOhm : 0);
        foreach ((CableSection section, double scale) in Circuit.Sections.Zip(InsulationScales))
        {
            double returnMm2 = toEarth ? section.EarthMm2 : section.Mm2;
            double ohmPerMetre = Warm * Resistivity(section) * ((1 / section.Mm2) + (1 / returnMm2));
            double farOhm = nearOhm + (ohmPerMetre * section.Metres / Legs(Circuit));
            TimeCurrentCurve burns = section.BurnThrough ?? TimeCurrentCurve.Adiabatic(
                section.Metal == Metal.Copper ? Settings.CopperK : Settings.AluminiumK, Math.Min(section.Mm2, returnMm2));
            double metres = UnprotectedCurrents.Between(volts / farOhm, volts / nearOhm, Circuit.Breaker.Curve, burns)
                .Sum(band => Legs(Circuit) * ((volts / band.From) - (volts / band.To)) / ohmPerMetre);
            yield return new SectionFault(
                section, kind, Math.Min(metres, section.Metres), Math.Min(kind.ReferenceProbability * scale, 1));
            nearOhm = farOhm;
        }
    }
}
