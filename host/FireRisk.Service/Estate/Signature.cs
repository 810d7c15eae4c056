using FireRisk.Service.Hosting;

namespace FireRisk.Service.Estate;

/// <summary>Who made a change, when, and why if they said.</summary>
internal sealed record Signature(string Who, DateTimeOffset Time, string? Why = null)
{
    public const int LongestReason = 2000;

    /// <summary>For a change that takes something back, of which the record must keep the reason.</summary>
    public static Signature WithReason(string who, DateTimeOffset time, string? why)
    {
        if (string.IsNullOrWhiteSpace(why))
        {
            throw new RefusalException("Say why. The record keeps it.");
        }

        if (why.Length > LongestReason || why.Contains('\0'))
        {
            throw new RefusalException($"A reason is text of up to {LongestReason} characters.");
        }

        return new Signature(who, time, why.Trim().ReplaceLineEndings("\n"));
    }

    /// <summary>The same, with what was done put before the reason.</summary>
    public Signature Saying(string what) => this with { Why = $"{what} {Why}".TrimEnd() };
}
