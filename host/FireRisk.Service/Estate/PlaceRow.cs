using FireRisk.Files.Sites.Outlines;

namespace FireRisk.Service.Estate;

/// <summary>A building, a board or a circuit, as it is stored.</summary>
internal sealed record PlaceRow
{
    /// <summary>The description or the comments of a place that has none.</summary>
    public const string Nothing = "{}";

    public long Id { get; init; }

    public PlaceKind Kind { get; init; }

    public long ParentId { get; init; }

    /// <summary>A building's is its own id.</summary>
    public long BuildingId { get; init; }

    public required string Name { get; init; }

    public long Position { get; init; }

    public string Description { get; init; } = Nothing;

    public string Comments { get; init; } = Nothing;

    public long? FedBy { get; init; }

    public long? Via { get; init; }

    /// <summary>Rises with each change, so that a form can tell whether it was filled in from what is there now.</summary>
    public long Revision { get; init; }

    public DateTimeOffset? Retired { get; init; }

    /// <summary>The place that has taken its history over.</summary>
    public long? MergedInto { get; init; }

    /// <summary>The rating that its meter was given on site.</summary>
    public double? CommissionedAmps { get; init; }

    /// <summary>It stands in for the board of a meter that has not been placed, or is a circuit of such a one.</summary>
    public bool IsProvisional => BuildingId == Places.Unassigned;
}
