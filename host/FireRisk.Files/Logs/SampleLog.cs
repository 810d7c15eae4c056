using FireRisk.Files.Logs.Tabular;
using FireRisk.Files.Tables;
using FireRisk.Risk.Samples;

namespace FireRisk.Files.Logs;

/// <param name="Meter">Null when the log names none. One meter's name is always the same instance.</param>
internal readonly record struct LoggedSample(string? Meter, Sample Sample, long Line);

/// <summary>A log of samples, in any layout and of any length, from one meter or many.</summary>
internal sealed class SampleLog
{
    /// <summary>Logs are streamed, so this only stops a file that unpacks without end.</summary>
    public const long MostBytes = 1L << 38;

    private readonly TableFile _file;
    private readonly LogMeters _meters;
    private readonly ILogLayout _layout;

    /// <summary>Finds the layout, and refuses a file that has none.</summary>
    public SampleLog(TableFile file)
    {
        _file = file;
        _meters = new LogMeters(file);
        _layout = LayoutOf(file, _meters);
    }

    /// <summary>False if the log has a running time or times of day, which are counted from 1970-01-01.</summary>
    public bool IsDated => _layout.IsDated;

    /// <summary>Whether the file holds samples, and not readings of a resistance.</summary>
    public static bool Holds(TableFile file) => MessageLog.Holds(file) || LogHeadings.HoldSamples(file.Quiet());

    /// <summary>
    /// Hands <paramref name="use"/> the samples of all meters, oldest first. If the file turns out not to be in that order,
    /// the enumeration is abandoned and <paramref name="use"/> is called once more, with the samples sorted on disk.
    /// </summary>
    public T Read<T>(Func<IEnumerable<LoggedSample>, T> use)
    {
        try
        {
            return use(Samples(TimeOrder.Checked));
        }
        catch (TimeOrder.BrokenException)
        {
            return use(Samples(TimeOrder.Sorted));
        }
    }

    private static ILogLayout LayoutOf(TableFile file, LogMeters meters) =>
        MessageLog.Holds(file) ? new MessageLog(file, meters) : LogHeadings.LayoutOf(file, meters);

    private IEnumerable<LoggedSample> Samples(Func<IEnumerable<LogEntry>, IEnumerable<LogEntry>> inOrder)
    {
        var badRows = new BadRows(_file);
        IEnumerable<LogEntry> entries = inOrder(_layout.Read(badRows));
        return new LogJoiner(_file, _meters, badRows).Join(entries);
    }
}
