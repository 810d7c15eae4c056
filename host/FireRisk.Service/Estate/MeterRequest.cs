namespace FireRisk.Service.Estate;

/// <summary>The numbers are stored.</summary>
internal enum RequestState
{
    Waiting = 0,

    /// <summary>The meter has taken it on, and its result has not come.</summary>
    Accepted = 1,
    Done = 2,

    /// <summary>It was carried out, and the self-test failed.</summary>
    Failed = 3,
    Refused = 4,
    Cancelled = 5,

    /// <summary>The meter was heard again and again, and did not reply.</summary>
    Unanswered = 6,

    /// <summary>The meter did not come back in time.</summary>
    Lapsed = 7,
}

/// <summary>A self-test or a measurement that somebody has asked of a meter. Its id is the command's on the wire.</summary>
internal sealed record MeterRequest
{
    /// <summary>Spelled out, so that the database uses its index of these.</summary>
    public const string IsWaiting = "state = 0";

    public static readonly TimeSpan LongestWait = TimeSpan.FromDays(7);

    /// <summary>An analyser may have to wait for its test load to cool.</summary>
    public static readonly TimeSpan LongestWork = TimeSpan.FromMinutes(30);

    public long Id { get; init; }

    public required string Meter { get; init; }

    public required string Command { get; init; }

    public required string Who { get; init; }

    public DateTimeOffset Asked { get; init; }

    public RequestState State { get; init; }

    public DateTimeOffset? Sent { get; init; }

    public long Attempts { get; init; }

    public DateTimeOffset? Answered { get; init; }

    public DateTimeOffset? FollowUntil { get; init; }

    public long? Boot { get; init; }

    public long? UptimeMs { get; init; }

    /// <summary>The result, or the meter's reason for refusing, in words.</summary>
    public string? Outcome { get; init; }

    public bool IsUnderWay(DateTimeOffset now) =>
        State == RequestState.Waiting || (State == RequestState.Accepted && FollowUntil > now);
}
