namespace FireRisk.Risk.Contacts;

/// <summary>One measurement of a circuit's loop resistance.</summary>
/// <param name="Time">When it was measured.</param>
/// <param name="Ohm">The resistance as measured, not compensated.</param>
/// <param name="Celsius">The temperature at the meter, if known.</param>
/// <param name="Calibration">Any number that changes when the meter is recalibrated or replaced.</param>
public readonly record struct ContactReading(DateTimeOffset Time, double Ohm, double? Celsius = null, long Calibration = 0)
{
    /// <summary>The largest resistance that a detector takes.</summary>
    public const double MostOhm = 1e6;

    /// <summary>Its standard uncertainty, if it was made from the samples of a meter with no test load.</summary>
    internal double? SampledUncertaintyOhm { get; init; }
}
