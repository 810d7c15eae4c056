using FireRisk.Risk.Insulation;
using FireRisk.Risk.ShortCircuits;

namespace FireRisk.Risk.Inspections;

/// <summary>What an inspection looks at. A later result of one check says nothing about the others.</summary>
internal enum Check
{
    Insulation,
    Zs,
    Loop,
    Continuity,
    Rcd,
    RcdAtFiveTimes,
    RcdButton,
    Polarity,
    Afdd,
    Observations,

    /// <summary>The inspector's own pass or fail for the whole circuit.</summary>
    Overall,
}

internal enum ObservationCode
{
    C1,
    C2,
    C3,
    FI,
}

/// <param name="Over">The tester was over range, so the true value is higher.</param>
internal readonly record struct Measured(double Value, bool Over = false)
{
    public string In(string unit) => $"{(Over ? "over " : "")}{Digits.Three(Value)} {unit}";
}

/// <summary>The insulation between two conductors, in MΩ after so many seconds.</summary>
/// <param name="Pair">Such as L-E; null where the sheet has one figure for the circuit.</param>
internal sealed record PairResult(string? Pair, Measured R60, Measured? R15 = null, Measured? R30 = null, Measured? R600 = null)
{
    public InsulationTest Test(double? celsius) =>
        new(Resistance(R60)!.Value) { R15 = Resistance(R15), R30 = Resistance(R30), R600 = Resistance(R600), Celsius = celsius };

    private static InsulationResistance? Resistance(Measured? megaohm) => megaohm switch
    {
        null => null,
        { Over: true } bound => InsulationResistance.AtLeast(bound.Value),
        { } reading => InsulationResistance.FromMegaohm(reading.Value),
    };
}

internal sealed record Observation(ObservationCode Code, string Text);

/// <summary>What an electrician found on one circuit at one visit. Null is "not recorded", never "in order".</summary>
internal sealed record CircuitResults
{
    public IReadOnlyList<PairResult> Insulation { get; init; } = [];

    public double? Celsius { get; init; }

    public double? TestVolts { get; init; }

    /// <summary>The loop from line to earth, in Ω.</summary>
    public Measured? Zs { get; init; }

    /// <summary>The sheet's own maximum for <see cref="Zs"/>.</summary>
    public double? MaxZs { get; init; }

    /// <summary>The loop from line to neutral, in Ω.</summary>
    public Measured? Loop { get; init; }

    public Measured? R1R2 { get; init; }

    /// <summary>The RCD's time to trip at its rated residual current.</summary>
    public Measured? RcdMs { get; init; }

    public Measured? RcdMsAtFiveTimes { get; init; }

    /// <summary>Checks that were recorded as a pass (true) or a fail, with no figure.</summary>
    public IReadOnlyDictionary<Check, bool> Marks { get; init; } = new Dictionary<Check, bool>();

    /// <summary>Checks that the sheet asks for and the inspector did not make.</summary>
    public IReadOnlyList<Check> NotTested { get; init; } = [];

    /// <summary>Empty where the sheet has a place for them and there are none.</summary>
    public IReadOnlyList<Observation>? Observations { get; init; }

    /// <summary>Whatever the inspector wrote, with or without a code.</summary>
    public string? Remarks { get; init; }

    public BreakerKind? Device { get; init; }

    public double? DeviceAmps { get; init; }

    public double? RcdMilliAmps { get; init; }

    public string? RcdType { get; init; }

    /// <summary>Whether this settles a check, either way.</summary>
    public bool Covers(Check check) => Marks.ContainsKey(check) || check switch
    {
        Check.Insulation => Insulation.Count > 0,
        Check.Zs => Zs is not null,
        Check.Loop => Loop is not null,
        Check.Continuity => R1R2 is not null,
        Check.Rcd => RcdMs is not null,
        Check.RcdAtFiveTimes => RcdMsAtFiveTimes is not null,
        Check.Observations => Observations is not null,
        _ => false,
    };

    public bool IsMarkedFailed(Check check) => Marks.TryGetValue(check, out bool passed) && !passed;

    /// <summary>The pair that counts: the one with the worst verdict and, of equals, the lowest.</summary>
    public (PairResult Pair, InsulationState State)? WorstPair(InsulationCriteria criteria) => Insulation.Count == 0
        ? null
        : Insulation.Select(pair => (Pair: pair, State: InsulationState.Of(pair.Test(Celsius), criteria)))
            .MinBy(each => (-(int)each.State.Verdict, each.Pair.R60.Value, each.Pair.R60.Over));

    /// <summary>These results and others of the same visit. Where both have a figure, the worse one counts.</summary>
    public CircuitResults With(CircuitResults other) => new()
    {
        Insulation = [.. Insulation.Union(other.Insulation)],
        Celsius = Celsius ?? other.Celsius,
        TestVolts = TestVolts ?? other.TestVolts,
        Zs = Higher(Zs, other.Zs),
        MaxZs = new[] { MaxZs, other.MaxZs }.Min(),
        Loop = Higher(Loop, other.Loop),
        R1R2 = Higher(R1R2, other.R1R2),
        RcdMs = Higher(RcdMs, other.RcdMs),
        RcdMsAtFiveTimes = Higher(RcdMsAtFiveTimes, other.RcdMsAtFiveTimes),
        Marks = Marks.Concat(other.Marks).GroupBy(mark => mark.Key)
            .ToDictionary(same => same.Key, same => same.All(mark => mark.Value)),
        NotTested = [.. NotTested.Union(other.NotTested).Where(check => !Covers(check) && !other.Covers(check))],
        Observations = Observations?.Union(other.Observations ?? []).ToArray() ?? other.Observations,
        Remarks = Remarks ?? other.Remarks,
        Device = Device ?? other.Device,
        DeviceAmps = DeviceAmps ?? other.DeviceAmps,
        RcdMilliAmps = RcdMilliAmps ?? other.RcdMilliAmps,
        RcdType = RcdType ?? other.RcdType,
    };

    public static Measured? Higher(Measured? one, Measured? other) =>
        new[] { one, other }.MaxBy(figure => (figure?.Over, figure?.Value));
}
