namespace FireRisk.Field.Walking;

/// <summary>One line of a board's checklist.</summary>
internal sealed record WalkedCircuit(string Name, IReadOnlyList<WalkedPair> Pairs)
{
    private static readonly string[] OnePhase = ["L-N", "L-E", "N-E"];
    private static readonly string[] ThreePhases =
        ["L1-L2", "L1-L3", "L2-L3", "L1-N", "L2-N", "L3-N", "L1-E", "L2-E", "L3-E", "N-E"];

    /// <summary>In the order of a record's columns.</summary>
    public static IEnumerable<string> AllPairs => OnePhase.Union(ThreePhases);

    /// <param name="joined">Only the live conductors, joined, against earth: appliances may then stay connected.</param>
    public static WalkedCircuit Untested(string name, int phases, bool joined)
    {
        string[] pairs = phases == 3 ? ThreePhases : OnePhase;
        return new WalkedCircuit(name, [.. (joined ? ["L-E"] : pairs).Select(pair => new WalkedPair(pair))]);
    }

    /// <summary>The pair that counts; null if none was tested.</summary>
    public WalkedPair? Lowest() => Pairs.Where(pair => pair.Result is not null).MinBy(pair => pair.Result!.R60);
}

internal sealed class WalkedPair(string name)
{
    public string Name => name;

    public PairResult? Result { get; set; }

    public bool Skipped { get; set; }

    public bool IsOpen() => Result is null && !Skipped;
}
