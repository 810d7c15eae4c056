using System.Text;
using FireRisk.Files.Devices;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;
using FireRisk.Files.Tables.Headings;

namespace FireRisk.Files.Logs.Tabular;

/// <summary>A table with a column for each quantity, and perhaps for each phase or device too.</summary>
internal sealed class WideTable : TabularLog
{
    private const int LongestPlainName = 200;

    private readonly Channel[] _channels;
    private readonly int _meterIndex;
    private readonly int _phaseIndex;

    public WideTable(TableFile file, Header header, LogMeters meters)
        : this(file, new WideColumns(file, header), meters)
    {
    }

    private WideTable(TableFile file, WideColumns columns, LogMeters meters)
        : base(file, columns.Matcher, columns.Header, meters)
    {
        _meterIndex = Table.Find(LogColumns.Meter)?.Placement.Index ?? -1;
        _phaseIndex = Table.Find(LogColumns.Phase)?.Placement.Index ?? -1;
        _channels =
        [
            .. columns.Series.GroupBy(series => (series.Name.Device, series.Name.Phase)).Select(channel => new Channel(
                channel.Key.Device, channel.Key.Phase, [.. channel.Select(series => CellOf(series.Column, series.Name))])),
        ];

        Measure[] measures = [.. columns.Series.Select(series => series.Name.Measure)];
        if (!measures.Contains(Measure.Amps) && !measures.Contains(Measure.Watts))
        {
            throw file.Error(Table.HeadingLine, "there is no column for amps or watts. Name one with --column amps=HEADING.");
        }

        if (!measures.Contains(Measure.Watts) && !measures.Contains(Measure.PowerFactor))
        {
            file.Note("there is no column for watts, so every load is taken as resistive. " +
                "If there is one, give --column watts=HEADING.");
        }
    }

    protected override bool TryAdd(PlainLines cells, long timeMs)
    {
        Span<char> name = stackalloc char[LongestPlainName];
        int length = 0;
        if (_phaseIndex >= 0 && Ascii.ToUtf16(cells[_phaseIndex], name, out length) != System.Buffers.OperationStatus.Done)
        {
            return false;
        }

        if (LogColumns.PhaseOf(name[..length]) is not { } phase
            || !Encoding.UTF8.TryGetChars(_meterIndex < 0 ? [] : cells[_meterIndex], name, out length)
            || (_meterIndex >= 0 && (length == 0 || !Ascii.IsValid(name[..length]) && !name[..length].IsNormalized())))
        {
            return false;
        }

        foreach (Channel channel in _channels)
        {
            var report = new Report(timeMs, channel.Phase > 0 ? channel.Phase : phase);
            foreach (ValueCell cell in channel.Cells)
            {
                if (cells[cell.Index] is { IsEmpty: false } text)
                {
                    if (!TryNumber(text, out double number))
                    {
                        return false;
                    }

                    report[cell.Measure] = cell.Unit.Convert(number) * cell.Scale;
                }
            }

            Add(cells.Line, name[..length], channel, report);
        }

        return Entries.Count > 0;
    }

    protected override void Add(Row row, long timeMs)
    {
        int phase = LogColumns.PhaseOf(row.Text(LogColumns.Phase) is { } text && !NumberText.IsMissing(text) ? text : "")
            ?? throw row.Error(LogColumns.Phase, "is not L1, L2, L3 or blank.");
        string meter = row.Text(LogColumns.Meter) ?? (_meterIndex < 0 ? "" : throw row.Missing(LogColumns.Meter));
        foreach (Channel channel in _channels)
        {
            var report = new Report(timeMs, channel.Phase > 0 ? channel.Phase : phase);
            foreach (ValueCell cell in channel.Cells)
            {
                report[cell.Measure] = row.Number(cell.Column) * cell.Scale;
            }

            // A blank is a value that has not changed. A row that is cut short, or says NaN, has lost one.
            ValueCell? lost = Array.Find(channel.Cells, cell => IsNeeded(cell, report)
                && (!row[cell.Column].IsBlank || !row.Reaches(cell.Column)));
            if (lost is not null)
            {
                row.LeaveOut<LogEntry>(lost.Column);
                continue;
            }

            Add(row.Line, meter, channel, report);
        }
    }

    private static bool IsNeeded(ValueCell cell, Report report) => !report.Has(cell.Measure)
        && (cell.Measure is Measure.Volts or Measure.Watts || (cell.Measure == Measure.Amps && !report.Has(Measure.Watts)));

    private void Add(long line, ReadOnlySpan<char> meter, Channel channel, in Report report)
    {
        if (report.Given != 0)
        {
            int number = Meters.NumberOf(channel.Device.Length == 0 ? meter : $"{meter} {channel.Device}".Trim());
            Entries.Add(new LogEntry(line, number, report));
        }
    }

    private ValueCell CellOf(Column column, SeriesName name)
    {
        FoundColumn found = Table.Find(column)!;
        double scale = found.Numbers.Unit is null ? name.Scale : 1;
        return new ValueCell(column, found.Placement.Index, name.Measure, found.Numbers.Unit ?? Unit.Same, scale);
    }

    private sealed record ValueCell(Column Column, int Index, Measure Measure, Unit Unit, double Scale);

    private sealed record Channel(string Device, int Phase, ValueCell[] Cells);
}
