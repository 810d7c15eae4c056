namespace FireRisk.Risk.Inspections;

internal enum DefectLevel
{
    /// <summary>Shown, but raises no alert: an improvement, or a test that was not made.</summary>
    Note,
    Warning,
    Critical,
}

/// <summary>What is wrong with a circuit, by the latest inspection that made this check.</summary>
internal sealed record Defect(Check Check, DefectLevel Level, string Text, DateTimeOffset Time);
