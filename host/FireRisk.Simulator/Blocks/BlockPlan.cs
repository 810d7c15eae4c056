namespace FireRisk.Simulator.Blocks;

/// <summary>What a simulated block of flats has. Its seed decides the rest: cables, households and meters' errors.</summary>
internal sealed record BlockPlan(int Seed)
{
    public DateTimeOffset Start { get; init; } = new(2025, 3, 1, 0, 0, 0, TimeSpan.Zero);

    public string Name { get; init; } = "Block";

    /// <summary>Comes before each meter's id.</summary>
    public string Prefix { get; init; } = "";

    /// <summary>They take L1, L2 and L3 in turn, three to a floor.</summary>
    public int Flats { get; init; } = 6;

    /// <summary>How many of the first flats have a plug-in meter at the far end of a 16 A circuit.</summary>
    public int Plugs { get; init; } = 2;

    /// <summary>How many of the last flats have no meter.</summary>
    public int UnmeteredFlats { get; init; }

    /// <summary>Whether a three-phase meter stands where the riser's first run ends.</summary>
    public bool HasLandingMeter { get; init; }

    /// <summary>Whether the intake's and the first two flats' meters have probes and sensors of residual current.</summary>
    public bool HasSensors { get; init; }

    /// <summary>Panels on the last flat, and on enough of the street to lift the supply at noon.</summary>
    public bool HasSolar { get; init; }

    /// <summary>Heat waves, dips and power cuts.</summary>
    public bool HasUpsets { get; init; } = true;
}
