using FireRisk.Risk.Contacts;

namespace FireRisk.Risk.Samples;

/// <summary>A reading that was made from samples.</summary>
/// <param name="TimeMs">That of the last sample in it.</param>
internal abstract record Reduced(long TimeMs)
{
    public DateTimeOffset Time => DateTimeOffset.FromUnixTimeMilliseconds(TimeMs);
}

/// <param name="UncertaintyOhm">One standard deviation.</param>
internal sealed record ReducedLoop(long TimeMs, double Ohm, double UncertaintyOhm, int Steps) : Reduced(TimeMs)
{
    /// <summary>It has no temperature: a terminal's probe tells nothing of the supply's copper, and a fault warms it.</summary>
    public ContactReading ToContactReading(long calibration = 0) =>
        new(Time, Ohm, null, calibration) { SampledUncertaintyOhm = UncertaintyOhm };
}

/// <param name="PeriodMs">The time that the samples cover.</param>
/// <param name="OverloadMs">Its part over <paramref name="RatedAmps"/>.</param>
internal sealed record ReducedLoad(
    long TimeMs, long PeriodMs, long OverloadMs, double MeanAmps, double PeakAmps, double RatedAmps)
    : Reduced(TimeMs);
