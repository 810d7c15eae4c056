using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Overheating;
using FireRisk.Risk.Sections.Checking;
using FireRisk.Risk.Sections.Fitting;
using FireRisk.Risk.Voltage;
using static System.FormattableString;

namespace FireRisk.Risk.Watching;

/// <summary>One phase of a measured place.</summary>
internal sealed class Channel(WatchedPoint point, int label)
{
    private bool _isLive;
    private long _heardMs = Ms.Never;

    public WatchedPoint Point => point;

    /// <summary>The phase as the meter's samples name it; 1 for none.</summary>
    public int Label => label;

    public string Key { get; } = Invariant($"{point.Id}:{label}");

    /// <summary>The building's phase that it is on; 0 where that is unknown or there is only one.</summary>
    public int Phase { get; set; }

    public bool IsLive { get => _isLive; set => _isLive = value; }

    public long HeardMs { get => _heardMs; set => _heardMs = value; }

    public Timeline Timeline { get; } = new();

    public ChannelFit Fit { get; } = new();

    public PhaseFinder PhaseFinder { get; } = new();

    public PeakCurrent Peak { get; } = new();

    public TerminalHeat Heat { get; } = new();

    public ChannelVoltage Voltage { get; } = new();

    public void Keep(Snapshot snapshot)
    {
        snapshot.Field(ref _isLive);
        snapshot.Field(ref _heardMs);
        Timeline.Keep(snapshot);
        Fit.Keep(snapshot);
        PhaseFinder.Keep(snapshot);
        Peak.Keep(snapshot);
        Heat.Keep(snapshot);
        Voltage.Keep(snapshot);
    }
}
