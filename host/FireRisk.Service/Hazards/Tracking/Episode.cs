namespace FireRisk.Service.Hazards.Tracking;

/// <summary>The numbers are stored.</summary>
internal enum EpisodeKind
{
    /// <summary>Loop readings came no more than a day apart.</summary>
    LoopWatched = 0,

    /// <summary>The detector was in alarm, and the readings stood over the baseline.</summary>
    RaisedContact = 1,

    LoadWatched = 2,

    Overload = 3,
}

internal sealed record Episode
{
    public DateTimeOffset Began { get; init; }

    public DateTimeOffset Ended { get; init; }

    public long DurationMs { get; init; }

    /// <summary>For an overload, only the time over the rated current, which may be less than the whole span.</summary>
    public TimeSpan Duration => TimeSpan.FromMilliseconds(DurationMs);
}
