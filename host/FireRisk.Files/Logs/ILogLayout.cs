using FireRisk.Files.Devices;

namespace FireRisk.Files.Logs;

/// <summary>A report, and where in the log it stands.</summary>
/// <param name="Meter">Its number in <see cref="LogMeters"/>.</param>
internal record struct LogEntry(long Line, int Meter, Report Report);

/// <summary>One way in which logs are written.</summary>
internal interface ILogLayout
{
    bool IsDated { get; }

    /// <summary>The entries in the order of the file. Each call starts from its top.</summary>
    IEnumerable<LogEntry> Read(BadRows badRows);
}
