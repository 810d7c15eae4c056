using FireRisk.Protocol;

namespace FireRisk.Service.Evidence;

/// <summary>A reading as the host has dated it: <see cref="Reading.TimeMs"/> is always there.</summary>
/// <param name="TimeEstimated">The meter had no clock or a wrong one, so the time was worked out from its uptime.</param>
internal readonly record struct StoredReading(long PointId, long BootId, bool TimeEstimated, Reading Reading)
{
    /// <summary>What the meter's own clock said, where that is not believed.</summary>
    public long? MeterTimeMs { get; init; }

    /// <summary>Set for one that has been taken back, and counts for nothing.</summary>
    public long? WithdrawalId { get; init; }

    /// <summary>Null unless <see cref="Source.FillIn"/> has been asked.</summary>
    public Source? Source { get; init; }

    public ReadingKey Key => new(BootId, Reading.Seq);

    public DateTimeOffset Time => DateTimeOffset.FromUnixTimeMilliseconds(Reading.TimeMs);

    /// <summary>
    /// A file gave its day and no time. Such a one is stored at midnight or noon UTC, and is that day everywhere.
    /// </summary>
    public bool IsDayOnly => Source is { IsImport: true } && Reading.TimeMs % (12 * TimeSpan.MillisecondsPerHour) == 0;

    /// <summary>The host or an import made it from samples. Only known once <see cref="Source"/> is.</summary>
    public bool IsFromSamples => Source is { Boot: Samples.SampleReadings.Boot } or { IsImport: true }
        && Reading is { Passive: true, MilliCelsius: Reading.Absent, UncertaintyMicroOhm: not Reading.Absent };

    public double? Ohm => Scaled(Reading.MicroOhm, 1e6);

    public double? Celsius => Scaled(Reading.MilliCelsius, 1e3);

    public static double? Scaled(long value, double divisor) => value == Reading.Absent ? null : value / divisor;
}

/// <summary>Identifies a stored reading for good, wherever it is moved and however it is dated.</summary>
internal readonly record struct ReadingKey(long BootId, long Seq);
