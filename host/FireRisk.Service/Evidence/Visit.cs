using FireRisk.Protocol;

namespace FireRisk.Service.Evidence;

/// <summary>The numbers are stored.</summary>
internal enum VisitKind
{
    /// <summary>Somebody looked, and changed nothing.</summary>
    Inspection = 0,

    /// <summary>A joint was remade. A new baseline is learned, and shows whether that worked.</summary>
    Repair = 1,

    /// <summary>The cable was replaced, so the histories of both the loop and the insulation start again.</summary>
    Rewiring = 2,
}

/// <summary>An electrician's visit to a circuit.</summary>
internal sealed record Visit
{
    public long Id { get; init; }

    public required long BoardId { get; init; }

    /// <summary>One of the board's circuits, or the board itself.</summary>
    public required long PlaceId { get; init; }

    /// <summary>That circuit's name, or "main".</summary>
    public string Circuit { get; init; } = Reading.MainCircuit;

    public required DateTimeOffset Time { get; init; }

    public required VisitKind Kind { get; init; }

    public required string Who { get; init; }

    public string Note { get; init; } = "";

    /// <summary>The visit to another board at which a joint that this one sees too was repaired.</summary>
    public long? PartOf { get; init; }

    public long? WithdrawalId { get; init; }
}
