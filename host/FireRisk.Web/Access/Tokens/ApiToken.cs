namespace FireRisk.Web.Access;

/// <summary>A program's way in. It acts as its user, and never has more than that user's present role and buildings.</summary>
internal sealed record ApiToken
{
    public long Id { get; init; }

    public long UserId { get; init; }

    public required string Name { get; init; }

    public bool MayChange { get; init; }

    /// <summary>Whether it may record visits and test results, as a work-order system does.</summary>
    public bool MayRecord { get; init; }

    public DateTimeOffset Created { get; init; }

    public DateTimeOffset? Expires { get; init; }

    /// <summary>To within an hour.</summary>
    public DateTimeOffset? LastUsed { get; init; }
}
