namespace FireRisk.Risk.Insulation;

/// <summary>What field practice makes of a test, from best to worst.</summary>
public enum InsulationVerdict
{
    /// <summary>Far above the limit, or well above it and polarising well.</summary>
    Good,

    /// <summary>At or above the limit, without the evidence to call it good.</summary>
    Fair,

    /// <summary>
    /// At or above the limit, but without the rise in the first minute that dry insulation this low would show.
    /// </summary>
    Wet,

    /// <summary>Under the limit, or clearly falling during the test.</summary>
    Failed,
}
