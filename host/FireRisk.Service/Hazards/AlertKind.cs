namespace FireRisk.Service.Hazards;

/// <summary>A kind of finding, and so of alert.</summary>
/// <param name="Name">As it is stored, and as the API gives it.</param>
/// <param name="Subject">Two or three words for a heading.</param>
internal sealed record AlertKind(string Name, string Subject)
{
    public const string ContactGrowth = "contact-growth";
    public const string Insulation = "insulation";
    public const string Overload = "overload";
    public const string Overheating = "overheating";
    public const string ResidualCurrent = "residual-current";
    public const string Voltage = "voltage";
    public const string MeterSilent = "meter-silent";
    public const string MeterFault = "meter-fault";
    public const string CalibrationOverdue = "calibration-overdue";
    public const string InsulationTestOverdue = "insulation-test-overdue";
    public const string EstimateFailed = "estimate-failed";

    private static readonly Lazy<Dictionary<string, AlertKind>> Known = new(() => Hazard.All.SelectMany(hazard => hazard.Kinds)
        .Append(new AlertKind(EstimateFailed, "Estimate failed")).DistinctBy(kind => kind.Name).ToDictionary(kind => kind.Name));

    /// <summary>It is about the wiring, as opposed to the watch that is kept on it.</summary>
    public bool IsWiring { get; init; }

    /// <summary>The wiring is heating, so no program may close its alert.</summary>
    public bool IsHeating { get; init; }

    /// <summary>One that no hazard declares is taken to be about the wiring.</summary>
    public static AlertKind Of(string name) =>
        Known.Value.GetValueOrDefault(name) ?? new AlertKind(name, name) { IsWiring = true };

    public static bool IsHazard(string kind) => Of(kind).IsWiring;
}
