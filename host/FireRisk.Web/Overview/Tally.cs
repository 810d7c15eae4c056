using FireRisk.Service.Hazards;
using FireRisk.Service.Words;

namespace FireRisk.Web.Overview;

/// <summary>How many boards are in each condition, and the one sentence that this comes to.</summary>
internal sealed record Tally(IReadOnlyDictionary<Condition, int> Boards)
{
    public int Total => Boards.Values.Sum();

    public Tone Tone => Total == 0 ? Tone.Unknown : Boards.Keys.Max().Look().Tone;

    public string Headline => (this[BoardGroup.Visit], this[BoardGroup.Unknown], this[BoardGroup.Learning]) switch
    {
        _ when Total == 0 => "No board is being watched",
        (1, _, _) => "1 board needs a visit",
        ( > 1 and var visit, _, _) => $"{Figures.Count(visit, "board")} need a visit",
        (_, > 0 and var unknown, _) => $"The state of {Figures.Count(unknown, "board")} is unknown",
        (_, _, > 0 and var learning) => $"No fault so far; still learning {Figures.Count(learning, "board")}",
        _ => "No board needs a visit",
    };

    /// <summary>"1 critical, 2 silent, 7 healthy".</summary>
    public string Breakdown => string.Join(", ", Boards.OrderByDescending(count => count.Key)
        .Select(count => $"{Figures.Whole(count.Value)}\u00a0{count.Key.Look().Words.ToLowerInvariant()}"));

    public int this[BoardGroup group] => group.Conditions.Sum(Boards.GetValueOrDefault);

    /// <summary>An empty group is drawn quietly, and the visits take the tone of the worst of them.</summary>
    public Tone ToneOf(BoardGroup group) => this[group] == 0 ? Tone.Neutral : group == BoardGroup.Visit ? Tone : group.Tone;
}
