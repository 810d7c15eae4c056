using FireRisk.Service.Hosting;

namespace FireRisk.Service.Estate;

/// <summary>The section "monitoring" of the settings.</summary>
internal sealed record MonitoringSettings
{
    private const double MostMinutes = 366 * 24 * 60;

    /// <summary>A meter sends its status at least every 15 minutes.</summary>
    public double SilentAfterMinutes { get; init; } = 60;

    /// <summary>The shorter wait once the broker has reported the meter's connection lost.</summary>
    public double OfflineAfterMinutes { get; init; } = 10;

    public double StaleAfterDays { get; init; } = 3;

    public TimeSpan SilentAfter => TimeSpan.FromMinutes(SilentAfterMinutes);

    /// <summary>Meters report at different moments, so in an outage one that is halfway to silence counts.</summary>
    public TimeSpan QuietAfter => SilentAfter / 2;

    public TimeSpan OfflineAfter => TimeSpan.FromMinutes(OfflineAfterMinutes);

    public TimeSpan StaleAfter => TimeSpan.FromDays(StaleAfterDays);

    /// <summary>A device that sends every few seconds still gets a quarter of an hour for its network.</summary>
    public TimeSpan SilentAfterFor(long? habitMs) => habitMs is { } habit
        ? TimeSpan.FromMinutes(Math.Max(habit / 60_000.0, Math.Min(SilentAfterMinutes, 15)))
        : SilentAfter;

    /// <summary>Null for a meter that has never been heard.</summary>
    public DateTimeOffset? SilentFrom(MeterRecord meter) =>
        new[] { meter.LastSeen + SilentAfterFor(meter.QuietMs), meter.OfflineSince + OfflineAfter }.Min();

    public MonitoringSettings Checked() =>
        new[] { SilentAfterMinutes, OfflineAfterMinutes, StaleAfterDays * 24 * 60 }.All(
            minutes => minutes is > 0 and <= MostMinutes)
            ? this
            : throw new RefusalException("Each time in the settings under monitoring must be above zero, and at most a year.");
}
