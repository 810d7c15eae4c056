using System.Globalization;

namespace FireRisk.Files.Devices;

/// <summary>What no meter on a building's wiring can truly read.</summary>
internal static class ReportLimits
{
    // A lost neutral puts up to the line voltage on a phase, and that must get through.
    public const double HighestVolts = 600;
    public const double HighestAmps = 5000;
    public const double HighestWatts = 2e6;

    /// <summary>Null for a report that may be true. Otherwise a sentence that starts with the measure's name.</summary>
    public static string? FaultOf(in Report report)
    {
        if (report[Measure.Volts] is { } volts and not (>= 0 and <= HighestVolts))
        {
            return Say("volts", volts, $"a mains voltage, between 0 and {HighestVolts} V");
        }

        if (report[Measure.Amps] is { } amps and not (>= -HighestAmps and <= HighestAmps))
        {
            return Say("amps", amps, $"a building's current, of up to {HighestAmps} A");
        }

        double watts = Math.Abs(report[Measure.Watts] ?? 0) + Math.Abs(report[Measure.ExportWatts] ?? 0);
        return watts <= HighestWatts ? null : Say("watts", watts, "a building's power, of up to 2 MW");
    }

    private static string Say(string name, double value, string expected) =>
        string.Create(CultureInfo.InvariantCulture, $"{name} \"{value}\" is not {expected}.");
}
