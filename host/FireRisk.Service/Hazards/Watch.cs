using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;

namespace FireRisk.Service.Hazards;

/// <summary>
/// How well one hazard is being watched on a board, or at one of its points. Nothing else can make a board healthy.
/// </summary>
/// <param name="Headline">What is watched and how it is, or why that is not known. Plain words, with no date in them.</param>
internal sealed record Watch(Condition Condition, string Headline)
{
    /// <summary>Filled in by the case that it is shown to.</summary>
    public string Hazard { get; init; } = "";

    /// <summary>
    /// Null for trouble with a meter, which puts all of the board's points in doubt, and for the board as a whole.
    /// </summary>
    public long? PointId { get; init; }

    public long? PlaceId { get; init; }

    /// <summary>Orders watches of one condition.</summary>
    public double Urgency { get; init; }

    /// <summary>It speaks for its point, and not for the board.</summary>
    public bool IsAside { get; init; }

    public static Watch At(Point point, Condition condition, string headline) =>
        new(condition, headline) { PointId = point.Id, PlaceId = point.PlaceId };

    public static Condition ConditionOf(Severity severity) => severity switch
    {
        Severity.Critical => Condition.Critical,
        Severity.Warning => Condition.Warning,
        _ => Condition.Advisory,
    };
}

/// <summary>All that the hazards last said of their watch on one board.</summary>
/// <param name="NotWatched">Such as "the insulation, which is untested".</param>
/// <param name="Asks">The hazards that want the board compared with its neighbours.</param>
internal sealed record BoardWatches(List<Watch> Watches, List<string> NotWatched, List<string> Asks)
{
    public static BoardWatches None() => new([], [], []);
}
