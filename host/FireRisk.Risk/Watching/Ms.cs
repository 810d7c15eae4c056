namespace FireRisk.Risk.Watching;

/// <summary>Times as Unix milliseconds, and as days since 1970 in UTC.</summary>
internal static class Ms
{
    public const long Second = 1000;
    public const long Minute = 60 * Second;
    public const long Hour = 60 * Minute;
    public const long Day = 24 * Hour;

    /// <summary>Before every sample, and safe to subtract from one.</summary>
    public const long Never = long.MinValue / 4;

    public static double Days(long ms) => (double)ms / Day;

    public static DateTimeOffset Time(long ms) => DateTimeOffset.FromUnixTimeMilliseconds(ms);

    public static DateTimeOffset TimeOfDays(double days) => Time((long)Math.Round(days * Day));
}
