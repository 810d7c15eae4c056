namespace FireRisk.Risk.Inspections;

/// <summary>One circuit's line of a schedule of test results.</summary>
internal sealed record Inspection(DateTimeOffset Time, CircuitResults Results)
{
    public string? Inspector { get; init; }

    public string? Instrument { get; init; }

    /// <summary>As the inspector stated it.</summary>
    public DateOnly? NextDue { get; init; }

    /// <summary>Whether it sets the date of the next, as the retest of one result does not.</summary>
    public bool IsPeriodic => NextDue is not null || Enum.GetValues<Check>().Count(Results.Covers) > 1;

    /// <summary>Whether it is a line of a full schedule, and no mere history of insulation and loops.</summary>
    public bool IsWhole => NextDue is not null || Enum.GetValues<Check>().Count(Results.Covers) > 2;

    public DateTimeOffset Due(double intervalDays) => NextDue is { } day
        ? new DateTimeOffset(day, TimeOnly.MinValue, TimeSpan.Zero)
        : Time.AddDays(intervalDays);
}
