using FireRisk.Risk.Assessments;
using FireRisk.Risk.FireProbability;
using FireRisk.Risk.Insulation;

namespace FireRisk.Risk.Sites;

/// <summary>What is known of a place from a meter, or from an electrician's visit. Null is "not known", never "none".</summary>
internal sealed record Observations
{
    /// <summary>The name of an overload whose cause is not given.</summary>
    public const string AnyCause = "";

    public static Observations None { get; } = new();

    /// <summary>Line to neutral: at a board's busbars, or at a circuit's far end.</summary>
    public double? LoopOhm { get; init; }

    public InsulationTest? Insulation { get; init; }

    public Exposure? RaisedContact { get; init; }

    /// <summary>Where to look for the joint, if the building's meters can tell.</summary>
    public string? JointAdvice { get; init; }

    public IReadOnlyList<Danger> Dangers { get; init; } = [];

    /// <summary>By cause.</summary>
    public IReadOnlyDictionary<string, Exposure>? Overloads { get; init; }

    /// <summary>Why these may not be the whole truth, such as a meter that has gone silent.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>These, with their gaps filled from older ones.</summary>
    public Observations Over(Observations older) => this with
    {
        LoopOhm = LoopOhm ?? older.LoopOhm,
        Insulation = Insulation ?? older.Insulation,
        RaisedContact = RaisedContact ?? older.RaisedContact,
        Overloads = Overloads ?? older.Overloads,
    };
}
