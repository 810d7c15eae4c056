namespace FireRisk.Risk.Assessments;

internal enum CauseKind
{
    Joint,
    Overload,
    ShortCircuit,
}

/// <param name="Probability">The building's figure if this were its only cause.</param>
/// <param name="Assumed">Whether it rests on a default in place of a measurement.</param>
internal sealed record Cause(CauseKind Kind, string Place, string Text, double Probability, bool Assumed);

internal enum RemedyKind
{
    RepairJoint,
    RelieveOverload,
    ServiceProtection,
    FitRcd,
    ChangeBreaker,
    ReplaceSection,
    RemakeTerminal,
    StopLeakage,
    MendSupply,
}

/// <param name="Removed">What the building's figure loses by this remedy alone. Remedies overlap, so these do not add up.</param>
/// <param name="Relief">What its own causes lose. It tells remedies apart when another cause holds the figure at 1.</param>
internal sealed record Remedy(RemedyKind Kind, string Place, string Action, double Removed, double Relief)
{
    /// <summary>It mends a danger that the figure does not count.</summary>
    public bool OutsideFigure { get; init; }
}

/// <summary>A danger that a meter has found, and that none of the methods puts a probability on.</summary>
internal sealed record Danger(RemedyKind Kind, string Action, bool IsCritical);

/// <summary>Something that was not known, what was used instead, and where.</summary>
internal sealed record Assumption(string Text, IReadOnlyList<string> Places)
{
    private const int MostNamed = 4;

    public override string ToString() => Places.Count switch
    {
        0 => Text,
        <= MostNamed + 1 => $"{Text} ({string.Join("; ", Places)})",
        _ => $"{Text} ({string.Join("; ", Places.Take(MostNamed))} and {Places.Count - MostNamed} more)",
    };
}
