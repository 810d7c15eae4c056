using FireRisk.Risk.Protection;

namespace FireRisk.Risk.Sites;

/// <summary>A distribution board. Its name is unique in the building.</summary>
internal sealed record Board(string Name, double RatedAmps)
{
    /// <inheritdoc cref="Building.Id"/>
    public long Id { get; init; }

    /// <summary>False when <see cref="RatedAmps"/> is only the default.</summary>
    public bool StatesRating { get; init; }

    public string? Room { get; init; }

    /// <summary>1 or 3.</summary>
    public int Phases { get; init; } = 1;

    /// <summary>1 to 3 for a single-phase board on a three-phase feed, where that is known.</summary>
    public int? Phase { get; init; }

    /// <summary>The meter at this board's busbars.</summary>
    public string? Meter { get; init; }

    /// <summary>Null when the board is fed from the supply. Feeds form no cycle.</summary>
    public Feed? FedBy { get; init; }

    /// <summary>An RCD at the incomer, which covers everything that this board feeds.</summary>
    public bool Rcd { get; init; }

    public double? RcdMilliAmps { get; init; }

    /// <summary>AC, A, F, B or B+, with an S if it is delayed.</summary>
    public string? RcdType { get; init; }

    public Earthing? Earthing { get; init; }

    /// <summary>The owner's own number for it or its dwelling, such as a UPRN.</summary>
    public string? Reference { get; init; }

    public IReadOnlyList<Circuit> Circuits { get; init; } = [];

    /// <summary>What stands against an overload of this board or its circuits.</summary>
    public ProtectionScheme? Protection { get; init; }

    public Observations Measured { get; init; } = Observations.None;
}

/// <param name="Circuit">The feeding board's circuit, where it is described.</param>
internal sealed record Feed(string Board, string? Circuit);
