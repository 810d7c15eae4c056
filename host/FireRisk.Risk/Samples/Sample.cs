namespace FireRisk.Risk.Samples;

/// <summary>What one channel of a meter read at a moment. Null is "not measured".</summary>
/// <param name="TimeMs">Unix milliseconds.</param>
/// <param name="Volts">Line to neutral, RMS.</param>
internal readonly record struct Sample(long TimeMs, double Volts)
{
    /// <summary>1 to 3, or 0 on a single phase.</summary>
    public int Phase { get; init; }

    /// <summary>Only the load was reported now: <see cref="Volts"/> is repeated from an earlier report.</summary>
    public bool IsVoltageHeld { get; init; }

    /// <summary>Only the voltage was reported now: the amps and watts are repeated from an earlier report.</summary>
    public bool IsLoadHeld { get; init; }

    /// <summary>The current in phase with the voltage, which is what drops volts in a resistance. Export is negative.</summary>
    public double? InPhaseAmps => Watts / Volts ?? Amps;

    /// <summary>RMS.</summary>
    public double? Amps { get; init; }

    /// <summary>Real power. Export is negative.</summary>
    public double? Watts { get; init; }

    /// <summary>A probe on a terminal, never a chip's own temperature.</summary>
    public double? Celsius { get; init; }

    public double? AmbientCelsius { get; init; }

    public double? ResidualMilliAmps { get; init; }
}
