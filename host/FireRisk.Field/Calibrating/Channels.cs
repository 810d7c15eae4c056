using FireRisk.Meter.Calibrations;

namespace FireRisk.Field.Calibrating;

/// <summary>What each channel is called, and how well it must read.</summary>
internal static class Channels
{
    public static string Name(this Channel channel) => channel switch
    {
        Channel.TestVoltage => "test voltage",
        Channel.LowTestVoltage => "low test voltage",
        Channel.MainsVoltage => "mains voltage",
        Channel.Current => "current",
        Channel.Loop => "loop",
        _ => $"insulation range {channel - Channel.Range0}",
    };

    public static string Unit(this Measurand measurand) => measurand switch
    {
        Measurand.TestVoltage or Measurand.MainsVoltage => "V",
        Measurand.Current => "A",
        _ => "Ω",
    };

    /// <summary>
    /// The error allowed at a check point. Insulation's leaves a third of its ±3 % for drift and for the reference.
    /// </summary>
    public static double Limit(this Measurand measurand, double reference) => measurand switch
    {
        Measurand.MainsVoltage => 0.01 * reference,
        Measurand.Loop => (0.02 * reference) + 0.003,
        _ => 0.02 * reference,
    };
}
