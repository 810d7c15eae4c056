using FireRisk.Service.Hosting;

namespace FireRisk.Service.People;

/// <summary>What a person may do. Each role includes those before it.</summary>
internal enum Role
{
    Nobody,
    Viewer,
    Manager,
    Admin,
}

/// <summary>The person behind a request.</summary>
/// <param name="Name">What the record of who did what calls them.</param>
/// <param name="Buildings">The ids of the buildings they are limited to, or null for all.</param>
internal sealed record Visitor(string Name, Role Role, IReadOnlySet<long>? Buildings = null)
{
    /// <summary>Null for one who is no user: in the demo, and at the command line.</summary>
    public long? UserId { get; init; }

    public static Visitor Nobody { get; } = new("", Role.Nobody, new HashSet<long>());

    public static Visitor Demo { get; } = new("Demo visitor", Role.Admin);

    /// <summary>Whether they may change what holds for the whole site, and meters that are in no building yet.</summary>
    public bool ManagesAll => Role >= Role.Manager && Buildings is null;

    /// <summary>Whoever can open the data may change all of it.</summary>
    public static Visitor AtTheCommandLine(string command) => new(command, Role.Admin);

    public bool CanSee(long building) => Role >= Role.Viewer && Buildings?.Contains(building) != false;

    public bool CanChange(long building) => Role >= Role.Manager && CanSee(building);

    public void RequireChange(long building)
    {
        if (!CanChange(building))
        {
            throw new RefusalException("That is not in one of your buildings.");
        }
    }

    public void RequireAll()
    {
        if (!ManagesAll)
        {
            throw new RefusalException("Only somebody who manages every building can change the whole site.");
        }
    }
}
