namespace FireRisk.Risk.Inspections;

/// <summary>One circuit's line of a schedule of test results.</summary>
internal sealed record Inspection(DateTimeOffset Time, CircuitResults Results)
{
    public string? Inspector { get; init; }

    public string? Instrument { get; init; }

    /// <summary>As the inspector stated it.</summary>
    public DateOnly? NextDue { get; init; }

    public DateTimeOffset Due(double intervalDays) => NextDue is { } day
        ? new DateTimeOffset(day, TimeOnly.MinValue, TimeSpan.Zero)
        : Time.AddDays(intervalDays);
}
