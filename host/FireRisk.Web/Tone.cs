namespace FireRisk.Web;

/// <summary>How a state looks. Each tone has a shape of its own as well as a colour, and always stands beside words.</summary>
internal enum Tone
{
    Critical,
    Warning,
    Advisory,

    /// <summary>The meter is broken.</summary>
    Faulty,

    /// <summary>The meter is not heard from.</summary>
    Silent,

    /// <summary>What is known is too old to rely on.</summary>
    Stale,

    /// <summary>It cannot be told.</summary>
    Unknown,
    Learning,
    Good,
    Neutral,
}
