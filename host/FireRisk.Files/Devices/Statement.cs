namespace FireRisk.Files.Devices;

internal enum Clock
{
    None,

    /// <summary>The report's time is the device's wall clock, counted as if it were UTC.</summary>
    WithoutZone,
    Utc,

    /// <summary>Counted from the logger's own start.</summary>
    Running,
}

/// <summary>A report as a message gives it, before its time has been judged.</summary>
/// <param name="Channel">Which of the device's separate loads, from 0.</param>
internal record struct Statement(int Channel, Clock Clock, Report Report)
{
    public const int MostChannels = 32;
}

/// <summary>A message that cannot be understood. The message is the cause, in a sentence for a user.</summary>
internal sealed class BadMessageException(string cause) : Exception(cause);
