namespace FireRisk.Web.Watching;

/// <summary>A place in the single-line diagram, with the run of wiring that leads to it.</summary>
/// <param name="Rating">Such as "L2 · 40 A".</param>
/// <param name="Look">The state of that run. Null where nobody watches it.</param>
internal sealed record Way(string Name, string Rating, Look? Look, IReadOnlyList<Way> Beyond)
{
    public string? Link { get; init; }

    public bool IsBoard { get; init; }

    public bool HasMeter { get; init; }

    public bool IsThreePhase { get; init; }

    /// <summary>What it can resolve, or where its joint is.</summary>
    public string? Note { get; init; }

    /// <summary>Heat, leakage and voltage at the place.</summary>
    public IReadOnlyList<Look> Dangers { get; init; } = [];

    /// <summary>A joint in wiring that the ways beyond it share.</summary>
    public Tone? BusTone { get; init; }

    public bool IsBestForNextMeter { get; init; }

    /// <summary>The classes that draw the run that leads to it.</summary>
    public string Wire => $"wire {(Look?.Tone ?? Tone.Neutral).Class()}{(Look is null ? " unseen" : "")}";

    /// <summary>And those of the line that leaves it; null at an end.</summary>
    public string? Onward => Beyond switch
    {
        [] => null,
        [Way only] => only.Wire,
        _ => $"wire {BusTone?.Class()}",
    };

    /// <summary>It feeds other boards, so it needs the whole width.</summary>
    public bool IsWide => Beyond.Any(way => way.IsBoard || way.IsWide);
}
