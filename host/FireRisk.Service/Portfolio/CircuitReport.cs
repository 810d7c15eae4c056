using FireRisk.Risk.Contacts;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hazards.Contacts;
using FireRisk.Service.Hazards.Insulation;
using FireRisk.Service.Hazards.Tracking;

namespace FireRisk.Service.Portfolio;

/// <summary>What is known of one point now.</summary>
internal sealed record CircuitReport(TrackedPoint At, Standing Standing)
{
    public long Id => At.Point.Id;

    public long BoardId => At.Point.BoardId;

    public long PlaceId => At.Point.PlaceId;

    /// <summary>"main" for the board itself.</summary>
    public string Name => At.Point.Name;

    /// <summary>With its phase, where it has one.</summary>
    public string Label => At.Point.Phase == 0 ? Name : $"{Name} L{At.Point.Phase}";

    public PointLimits Limits => At.Limits;

    public Condition Condition => Standing.Condition;

    public string Headline => Standing.Headline;

    public DateTimeOffset? InspectBy => Standing.InspectBy;

    /// <summary>Null without loop readings.</summary>
    public WatchedLoop? Loop { get; init; }

    public ContactStatus? Contact => Loop?.Status;

    /// <summary>Why the loop readings cannot speak for today, if they cannot.</summary>
    public Condition? Doubt { get; init; }

    /// <summary>The loop figures are from the household's own load steps, not the test load's.</summary>
    public bool Passive => Loop?.Tracker.Passive ?? false;

    /// <summary>The median loop resistance of the latest day, at 20 °C.</summary>
    public double? Ohm => Loop?.Tracker.Ohm;

    public long LoopReadings => Loop?.Tracker.Readings ?? 0;

    public required InsulationHistory Tests { get; init; }

    /// <summary>The latest test since the circuit was last rewired.</summary>
    public InsulationResult? Insulation => Tests.Latest;

    /// <summary>The time of the latest reading of any kind that is in these figures.</summary>
    public DateTimeOffset? LastReading => At.TrackOf(ContactHazard.Instance) is { Readings: > 0 } track
        ? DateTimeOffset.FromUnixTimeMilliseconds(track.Position.TimeMs)
        : null;
}
