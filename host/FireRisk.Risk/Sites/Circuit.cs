using FireRisk.Risk.ShortCircuits;

namespace FireRisk.Risk.Sites;

/// <summary>An outgoing way of a board. Its name is unique on that board.</summary>
internal sealed record Circuit(string Name, Breaker Breaker)
{
    /// <inheritdoc cref="Building.Id"/>
    public long Id { get; init; }

    public string? Room { get; init; }

    /// <summary>The meter at this circuit's far end.</summary>
    public string? Meter { get; init; }

    public int Phases { get; init; } = 1;

    public bool Rcd { get; init; }

    public double? RcdMilliAmps { get; init; }

    /// <summary>AC, A, F, B or B+, with an S if it is delayed.</summary>
    public string? RcdType { get; init; }

    public bool Afdd { get; init; }

    /// <summary>Whether its cable returns to the board; null where that is not stated.</summary>
    public bool? Ring { get; init; }

    /// <summary>Its position on the board, such as 3 or 2L1.</summary>
    public string? Way { get; init; }

    /// <summary>In series, from the board outwards.</summary>
    public IReadOnlyList<CableSection> Sections { get; init; } = [];

    public Observations Measured { get; init; } = Observations.None;

    public static bool IsNamedAsRing(string name) =>
        name.Split(' ', '-', '(', ')', ',', '/', '.').Any(word => word.ToUpperInvariant() is "RING" or "RFC");
}
