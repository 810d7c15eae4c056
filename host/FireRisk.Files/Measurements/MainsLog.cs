using FireRisk.Files.Logs;
using FireRisk.Files.Tables;
using FireRisk.Risk.Samples;

namespace FireRisk.Files.Measurements;

/// <summary>RMS volts and amps, and real watts. Seconds count from the first row of a log with dates.</summary>
internal readonly record struct MainsRow(long Line, double Seconds, double Volts, double Amps, double Watts);

/// <summary>A log of samples from one outlet or board, whole and in memory, to be played to a simulated meter.</summary>
internal static class MainsLog
{
    private const int MostRows = 5_000_000;

    /// <summary>The rows that have mains voltage and a load, oldest first.</summary>
    public static IEnumerable<MainsRow> Read(TableFile file)
    {
        var log = new SampleLog(file);
        return log.Read(samples => Collect(file, log, samples));
    }

    private static List<MainsRow> Collect(TableFile file, SampleLog log, IEnumerable<LoggedSample> samples)
    {
        List<MainsRow> rows = [];
        LoggedSample? first = null;
        foreach (LoggedSample logged in samples.Where(logged => logged.Sample is { InPhaseAmps: not null, IsVoltageHeld: false }))
        {
            first ??= logged;
            (Sample sample, Sample start) = (logged.Sample, first.Value.Sample);
            if (logged.Meter != first.Value.Meter || sample.Phase != start.Phase)
            {
                throw file.Error(logged.Line, "the log has several meters or phases, and only one can be played. " +
                    "Keep the rows of one, or choose its columns with --column volts=HEADING.");
            }

            if (rows.Count == MostRows)
            {
                throw file.Error(logged.Line, $"a log that is played may have {MostRows:N0} rows.");
            }

            double watts = sample.Watts ?? (sample.Volts * sample.Amps!.Value);
            double seconds = (sample.TimeMs - (log.IsDated ? start.TimeMs : 0)) / 1000.0;
            rows.Add(new MainsRow(logged.Line, seconds, sample.Volts, sample.Amps ?? Math.Abs(watts / sample.Volts), watts));
        }

        return rows.Count > 0 ? rows : throw file.Error(null, "no row holds a mains voltage and a load.");
    }
}
