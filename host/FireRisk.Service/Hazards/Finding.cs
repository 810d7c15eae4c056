using FireRisk.Service.Evidence;

namespace FireRisk.Service.Hazards;

/// <summary>
/// What a hazard now holds to be true of a place. Cards, pages, mail, reports and the API all word it from here.
/// </summary>
/// <param name="Headline">Plain words, with no date in them.</param>
/// <param name="Evidence">What was seen.</param>
/// <param name="Action">What to do about it.</param>
internal sealed record Finding(Cause Cause, Severity Severity, string Headline, string Evidence, string Action)
{
    /// <summary>0 until it is stored.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public long Id { get; init; }

    /// <summary>Filled in by the case that it is reported to.</summary>
    public string Hazard { get; init; } = "";

    /// <summary>When the evidence first showed it.</summary>
    public required DateTimeOffset Since { get; init; }

    /// <summary><see cref="Since"/> stands for a day, and no time of it.</summary>
    public bool SinceIsDay { get; init; }

    /// <summary>The time of the latest evidence that shows it, which is what a person who closes its alert has seen.</summary>
    public required DateTimeOffset EvidenceAt { get; init; }

    /// <summary>Its evidence is a stream that goes on, and not single results of which each is news.</summary>
    public bool GoesOn { get; init; }

    /// <summary>For one about the wiring. <see cref="Deadline"/> gives the usual one.</summary>
    public DateTimeOffset? InspectBy { get; init; }

    /// <summary>How bad it is, as a share of its limit. A critical one is told again when this has doubled.</summary>
    public double? Size { get; init; }

    /// <summary>The heating of a joint at rated current.</summary>
    public double? Watts { get; init; }

    /// <summary>Where to look: the action without how soon.</summary>
    public string? Advice { get; init; }

    /// <summary>False for one about a meter, or about the board as a whole.</summary>
    public bool IsAboutCircuit { get; init; } = true;

    /// <summary>It is in the supply, or is an outage.</summary>
    public bool BuildingWide { get; init; }

    /// <summary>The other boards that show the same fault.</summary>
    public IReadOnlyList<long> AlsoOn { get; init; } = [];

    /// <summary>Whether those boards' own alerts of this kind are this one, and become one with it.</summary>
    public bool TakesInOthers { get; init; } = true;

    public static DateTimeOffset Deadline(Severity severity, DateTimeOffset reached) => reached.AddDays(severity switch
    {
        Severity.Critical => 1,
        Severity.Warning => 30,
        _ => 90,
    });

    /// <summary>Whether an alert or a decision with this cause is about it.</summary>
    public bool Is(Cause cause) =>
        cause == Cause || (TakesInOthers && AlsoOn.Contains(cause.BoardId) && cause == Cause.OnBoard(
            Cause.Kind, cause.BoardId, Cause.Detail));

    public bool IsWorseThan(Finding other) => (Severity, Size ?? 0).CompareTo((other.Severity, other.Size ?? 0)) > 0;

    public bool IsMuchWorseThan(double? size) => Severity == Severity.Critical && Size >= 2 * size;
}
