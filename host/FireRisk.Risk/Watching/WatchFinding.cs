using FireRisk.Risk.Contacts;
using FireRisk.Risk.Sections;

namespace FireRisk.Risk.Watching;

/// <summary>One danger in a building, however many meters see it.</summary>
/// <param name="Key">The same for as long as it is the same danger.</param>
/// <param name="Point">The id of the place to which an electrician is sent.</param>
/// <param name="Summary">What was seen, in plain words.</param>
/// <param name="Action">What to do about it.</param>
internal sealed record WatchFinding(
    string Key, string Kind, string Point, ContactSeverity Severity, DateTimeOffset Since, DateTimeOffset LastSeen,
    string Summary, string Action)
{
    public const string JointKind = "contact-growth";
    public const string OverheatingKind = "overheating";
    public const string ResidualCurrentKind = "residual-current";
    public const string VoltageKind = "voltage";

    /// <summary>The ids of the places that lie behind it or see it.</summary>
    public IReadOnlyList<string> Points { get; init; } = [Point];

    /// <summary>When it reached its present severity.</summary>
    public required DateTimeOffset SevereSince { get; init; }

    public Conductor? Conductor { get; init; }

    /// <summary>How bad it is: watts, °C, mA or volts.</summary>
    public double Size { get; init; }

    public JointStatus? Joint { get; init; }
}

/// <summary>The phases have their own numbers.</summary>
internal enum Conductor
{
    L1 = 1,
    L2 = 2,
    L3 = 3,
    N = 4,
}

/// <summary>Something about a meter or the description that a person should know, and that is no danger in the wiring.</summary>
internal sealed record WatchMessage(string Point, MessageKind Kind, string Text);

internal enum MessageKind
{
    PhaseFound,
    WrongPhase,
    WrongTree,
    LostMeter,
    ProbeFault,
}
