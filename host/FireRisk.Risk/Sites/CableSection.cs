using FireRisk.Risk.Insulation;
using FireRisk.Risk.ShortCircuits;

namespace FireRisk.Risk.Sites;

internal enum Metal
{
    Copper,
    Aluminium,
}

/// <summary>One run of one kind of cable.</summary>
/// <param name="Mm2">The cross-section of a line conductor.</param>
internal sealed record CableSection(string Name, double Metres, double Mm2, Metal Metal = Metal.Copper)
{
    /// <summary>What is taken for a run whose length is not stated (ours).</summary>
    public const double AssumedMetres = 20;

    public bool LengthAssumed { get; init; }

    /// <summary>The cross-section of the protective conductor.</summary>
    public double EarthMm2 { get; init; } = Mm2;

    /// <summary>The user's own curve, in place of the adiabatic limit.</summary>
    public TimeCurrentCurve? BurnThrough { get; init; }

    /// <summary>A test of this section alone.</summary>
    public InsulationTest? Insulation { get; init; }
}
