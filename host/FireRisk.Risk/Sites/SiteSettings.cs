using FireRisk.Risk.Insulation;

namespace FireRisk.Risk.Sites;

/// <summary>
/// The limits, and every choice that the published methods leave open. docs/site.md says where each default is from.
/// </summary>
internal sealed record SiteSettings
{
    /// <summary>The heating of a joint at rated current that counts as its end of life.</summary>
    public double HeatingLimitWatts { get; init; } = 20;

    /// <summary>
    /// The rise over what ambient and load explain that is an advisory. Twice it warns; four times is critical.
    /// </summary>
    public double TerminalRiseKelvin { get; init; } = 10;

    public double TerminalWarningCelsius { get; init; } = 70;

    public double TerminalCriticalCelsius { get; init; } = 90;

    /// <summary>The rise in a day's median residual current that is an advisory, if it is also a rise by half.</summary>
    public double ResidualRiseMilliAmps { get; init; } = 5;

    /// <summary>The rating of an RCD that states none. Half of it is a warning.</summary>
    public double RcdMilliAmps { get; init; } = 30;

    /// <summary>The warning where no RCD covers the wiring.</summary>
    public double ResidualWarningMilliAmps { get; init; } = 100;

    public double ResidualCriticalMilliAmps { get; init; } = 300;

    /// <summary>How far the voltage may lie from <see cref="Volts"/>.</summary>
    public double VoltageTolerancePercent { get; init; } = 10;

    /// <summary>How far over <see cref="Volts"/> is critical: 265 V at 230.</summary>
    public double OvervoltagePercent { get; init; } = 15.2;

    public double InsulationLimitMegaohm { get; init; } = 1;

    /// <summary>R0 of insulation wear ln(R0/R)/ln(R0/R_min). Null takes it from each circuit's own history.</summary>
    public double? NewInsulationMegaohm { get; init; }

    /// <summary>A in Q_c = 1 − exp(−A·K_abs·K_pol/R).</summary>
    public double InsulationCoefficient { get; init; } = Qc.DefaultCoefficient;

    public InsulationCriteria InsulationCriteria =>
        new() { LimitMegaohm = InsulationLimitMegaohm, Coefficient = InsulationCoefficient };

    /// <summary>The time after which an insulation test is overdue.</summary>
    public double InsulationTestIntervalDays { get; init; } = 365;

    /// <summary>The time after which a circuit's inspection is due again, where the inspector stated no date.</summary>
    public double InspectionIntervalDays { get; init; } = 1826;

    /// <summary>The rated current of a board that states none.</summary>
    public double RatedAmps { get; init; } = 16;

    /// <summary>Line to neutral.</summary>
    public double Volts { get; init; } = 230;

    /// <summary>The loop resistance at the intake, until one is measured.</summary>
    public double SupplyLoopOhm { get; init; } = 0.8;

    /// <summary>
    /// What the earth path adds to a fault to an enclosure, beyond the described cable: tens of ohms in a TT system.
    /// </summary>
    public double EarthPathOhm { get; init; }

    /// <summary>k_m of the adiabatic limit t = (k_m·S/I)², in A·√s/mm².</summary>
    public double CopperK { get; init; } = 115;

    public double AluminiumK { get; init; } = 76;

    /// <summary>Lets one section's insulation test stand for every untested section of its building.</summary>
    public bool SimplifiedInsulation { get; init; } = true;

    /// <summary>How far back overload and raised contact resistance are counted.</summary>
    public double ObservationDays { get; init; } = 365;

    /// <summary>λ of raised contact resistance, and of overload, where nothing has been observed.</summary>
    public double UnwatchedContactPerHour { get; init; } = 1e-6;

    public double UnwatchedOverloadPerHour { get; init; } = 1e-6;

    /// <summary>The age at which a good periodic test of a protection device counts half as good and half as medium.</summary>
    public double PeriodicHalfLifeDays { get; init; } = 1095;

    /// <summary>The condition S that leaves a device's statistical F(t) unchanged.</summary>
    public double NeutralCondition { get; init; } = 0.5;
}
