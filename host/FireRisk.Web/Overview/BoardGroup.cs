using FireRisk.Service.Hazards;

namespace FireRisk.Web.Overview;

/// <summary>The four answers that a manager sorts boards into. Every condition is in exactly one.</summary>
/// <param name="Key">Its name in an address.</param>
internal sealed record BoardGroup(string Key, string Label, Tone Tone, IReadOnlyList<Condition> Conditions)
{
    public static BoardGroup Visit { get; } =
        new("visit", "Need a visit", Tone.Warning, [Condition.Critical, Condition.Warning, Condition.Advisory]);

    public static BoardGroup Learning { get; } = new("learning", "Still learning", Tone.Learning, [Condition.Learning]);

    public static BoardGroup Healthy { get; } = new("healthy", "Healthy", Tone.Good, [Condition.Healthy]);

    /// <summary>All the rest, so that a new condition can never pass for healthy.</summary>
    public static BoardGroup Unknown { get; } = new(
        "unknown",
        "State unknown",
        Tone.Unknown,
        [.. Enum.GetValues<Condition>().Except([.. Visit.Conditions, .. Learning.Conditions, .. Healthy.Conditions])]);

    public static IReadOnlyList<BoardGroup> All { get; } = [Visit, Unknown, Learning, Healthy];
}
