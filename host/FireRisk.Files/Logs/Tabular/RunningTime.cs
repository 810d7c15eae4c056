using FireRisk.Files.Tables;

namespace FireRisk.Files.Logs.Tabular;

/// <summary>A logger's running time starts again when it restarts. Sorting such a log would shuffle its runs together.</summary>
internal static class RunningTime
{
    private const long PauseMs = 3_600_000;
    private const long LongestJitterMs = 10_000;

    public static IEnumerable<LogEntry> AcrossRestarts(IEnumerable<LogEntry> entries, TableFile file)
    {
        Dictionary<(int Meter, int Phase, int Given), (long LatestMs, long ShiftMs)> series = [];
        foreach (LogEntry entry in entries)
        {
            Devices.Report report = entry.Report;
            (int, int, int) key = (entry.Meter, report.Phase, report.Given);
            bool isKnown = series.TryGetValue(key, out (long LatestMs, long ShiftMs) clock);
            if (isKnown && report.TimeMs < (clock.LatestMs / 2) - LongestJitterMs)
            {
                clock.ShiftMs += clock.LatestMs - report.TimeMs + PauseMs;
                file.Note(entry.Line, "the running time starts again here, so what follows is taken to be later.");
            }

            series[key] = (report.TimeMs, clock.ShiftMs);
            report.TimeMs += clock.ShiftMs;
            yield return entry with { Report = report };
        }
    }
}
