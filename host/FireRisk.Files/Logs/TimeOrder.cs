using System.Runtime.InteropServices;

namespace FireRisk.Files.Logs;

/// <summary>Puts a log's entries in the order of time, in bounded memory. Entries of one time keep their order.</summary>
internal static class TimeOrder
{
    private const int EntriesInMemory = 1 << 18;
    private const int EntriesInARead = 128;

    /// <summary>Passes the entries on for as long as they are in order.</summary>
    public static IEnumerable<LogEntry> Checked(IEnumerable<LogEntry> entries)
    {
        long latest = long.MinValue;
        foreach (LogEntry entry in entries)
        {
            if (entry.Report.TimeMs < latest)
            {
                throw new BrokenException();
            }

            latest = entry.Report.TimeMs;
            yield return entry;
        }
    }

    public static IEnumerable<LogEntry> Sorted(IEnumerable<LogEntry> entries) => Sorted(entries, EntriesInMemory);

    public static IEnumerable<LogEntry> Sorted(IEnumerable<LogEntry> entries, int entriesInMemory)
    {
        using var spill = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
        List<IEnumerator<LogEntry>> runs = [];
        foreach (LogEntry[] run in entries.Chunk(entriesInMemory))
        {
            runs.Add(ReadBack(spill, spill.Position, run.Length).GetEnumerator());
            WriteSorted(spill, run);
        }

        spill.Flush();
        var heads = new PriorityQueue<int, (long TimeMs, int Run)>();
        void Advance(int run)
        {
            if (runs[run].MoveNext())
            {
                heads.Enqueue(run, (runs[run].Current.Report.TimeMs, run));
            }
        }

        for (int run = 0; run < runs.Count; run++)
        {
            Advance(run);
        }

        while (heads.TryDequeue(out int run, out _))
        {
            yield return runs[run].Current;
            Advance(run);
        }
    }

    private static void WriteSorted(Stream spill, LogEntry[] run)
    {
        (long TimeMs, int Index)[] order = [.. run.Select((entry, index) => (entry.Report.TimeMs, index))];
        Array.Sort(order);
        foreach ((_, int index) in order)
        {
            spill.Write(MemoryMarshal.AsBytes(run.AsSpan(index, 1)));
        }
    }

    private static IEnumerable<LogEntry> ReadBack(FileStream spill, long offset, int count)
    {
        var buffer = new LogEntry[EntriesInARead];
        for (int left = count; left > 0; left -= buffer.Length)
        {
            int length = Math.Min(left, buffer.Length);
            offset += RandomAccess.Read(spill.SafeFileHandle, MemoryMarshal.AsBytes(buffer.AsSpan(0, length)), offset);
            for (int i = 0; i < length; i++)
            {
                yield return buffer[i];
            }
        }
    }

    public sealed class BrokenException() : Exception("The log is not in the order of time.");
}
