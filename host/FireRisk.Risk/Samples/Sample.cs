namespace FireRisk.Risk.Samples;

/// <summary>What one channel of a meter read at a moment. Null is "not measured".</summary>
/// <param name="TimeMs">Unix milliseconds.</param>
/// <param name="Volts">Line to neutral, RMS.</param>
internal readonly record struct Sample(long TimeMs, double Volts)
{
    /// <summary>1 to 3, or 0 on a single phase.</summary>
    public int Phase { get; init; }

    /// <summary>RMS.</summary>
    public double? Amps { get; init; }

    /// <summary>Real power. Export is negative.</summary>
    public double? Watts { get; init; }

    /// <summary>A probe on a terminal, never a chip's own temperature.</summary>
    public double? Celsius { get; init; }

    public double? AmbientCelsius { get; init; }

    public double? ResidualMilliAmps { get; init; }
}
