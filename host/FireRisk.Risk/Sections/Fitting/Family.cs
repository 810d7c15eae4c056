using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Sections.Fitting;

/// <summary>Channels whose currents are added into one column of a regression. They are all on one phase.</summary>
internal sealed record Load(string Key, int Phase, Channel[] Channels);

/// <summary>
/// The points that hang from one meter, or from the supply, and may share wiring. It holds no state of its own.
/// </summary>
internal abstract class Family(WatchedPoint? upstream, Channel[] channels)
{
    /// <summary>Null for the supply.</summary>
    public WatchedPoint? Upstream => upstream;

    public Channel[] Channels => channels;

    public WatchedPoint[] Points { get; } = [.. channels.Select(channel => channel.Point).Distinct()];

    /// <summary>The first columns of each channel's regression.</summary>
    public Load[] Loads { get; protected init; } = [];

    /// <summary>
    /// The share by which healthy wiring may rise. Copper gains 5 % from a winter's day to a heat wave indoors, and a supply
    /// swings by 5 % either way.
    /// </summary>
    public double Allowance => Upstream is null ? 0.12 : 0.05;

    /// <summary>Adds the frame at which the timelines stand to the regressions.</summary>
    public abstract void AddFrame();
}
