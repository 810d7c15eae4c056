using FireRisk.Files.Measurements;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;
using FireRisk.Files.Tables.Headings;
using FireRisk.Files.Tables.Sources;

namespace FireRisk.Files.Logs.Tabular;

/// <summary>
/// What all tables of samples share: the time of a row, and two ways to read one. The plain way is quick and takes only what
/// it is sure of. The general way takes whatever any table may hold.
/// </summary>
internal abstract class TabularLog : ILogLayout
{
    private const int RowsToLookAt = 2000;
    private const double FurthestSeconds = 1e11;

    private readonly Header _header;
    private readonly LogClock _clock;
    private readonly int _timeIndex = -1;
    private readonly Unit _timeUnit = Unit.Same;
    private readonly bool _isUtcUnlessStated;
    private readonly char _mark;
    private readonly bool _isMarkProven;

    protected TabularLog(TableFile file, ColumnMatcher matcher, Header header, LogMeters meters)
    {
        (File, _header, Meters) = (file, header, meters);
        Table = new Table(file, matcher, header);
        CommonColumns.RequireTime(Table, LogColumns.Seconds);
        Row[] top = Top();
        Column named = Table.Has(LogColumns.Series) ? LogColumns.Series : LogColumns.Meter;
        _clock = new LogClock(Table, LogColumns.Seconds, [.. top.Where(row => row[named] == top[0][named]).Take(200)]);
        if (Table.Find(LogColumns.Seconds) is { } time && !Table.Has(CommonColumns.Date))
        {
            (_timeIndex, _timeUnit) = (time.Placement.Index, time.Numbers.Unit ?? Unit.Same);
            _isUtcUnlessStated = file.Options.TimeZone is null && TimeZones.InHeading(time.Placement.Heading.Text) is null;
        }

        char[] marks =
        [
            .. header.Placements.Where(placed => placed.Column.Kind == ColumnKind.Number)
                .SelectMany(placed => top.Select(row => NumberText.Split(row[placed.Column].Text)?.ProvenMark()))
                .OfType<char>().Distinct(),
        ];
        _mark = file.Options.DecimalMark ?? (marks is [char only] ? only : '.');
        _isMarkProven = file.Options.DecimalMark is not null || marks.Length == 1 || Table.Delimiter == ',';
    }

    public bool IsDated => _clock.IsDated;

    protected TableFile File { get; }

    protected Table Table { get; }

    protected LogMeters Meters { get; }

    /// <summary>The entries of the row that is being read.</summary>
    protected List<LogEntry> Entries { get; } = [];

    public IEnumerable<LogEntry> Read(BadRows badRows)
    {
        IEnumerable<LogEntry> entries = Rows(badRows);
        return IsDated || _clock.RunsBackwards ? entries : RunningTime.AcrossRestarts(entries, File);
    }

    /// <summary>Adds the row's entries, or says that it needs the general way.</summary>
    protected abstract bool TryAdd(PlainLines cells, long timeMs);

    protected abstract void Add(Row row, long timeMs);

    protected bool TryNumber(ReadOnlySpan<byte> text, out double number) =>
        PlainCells.TryNumber(text, _mark, _isMarkProven, out number);

    private IEnumerable<LogEntry> Rows(BadRows badRows)
    {
        _clock.Rewind();
        var data = new DataRows(File, _header, quietly: false);
        bool isEmpty = true;
        foreach (GridRow? row in Lines())
        {
            if (row is not null)
            {
                AddGenerally(row, data, badRows);
            }

            for (int i = 0; i < Entries.Count; i++)
            {
                isEmpty = false;
                yield return Entries[i];
            }

            Entries.Clear();
        }

        if (isEmpty)
        {
            badRows.RequireFew();
            throw File.Error(Table.HeadingLine, "there are no readings below the headings.");
        }
    }

    /// <summary>Null for each row that has been added in the plain way.</summary>
    private IEnumerable<GridRow?> Lines()
    {
        Entries.Clear();
        long done = _header.LastLine;
        if (Table.Delimiter is { } delimiter and not ' ' && File.Options.Encoding is null
            && new PlainLines(File.Bytes, delimiter) is var lines && lines.SkipTo(done))
        {
            while (lines.MoveNext())
            {
                if (lines.Count == _header.Texts.Length && TryTime(lines, out long timeMs) && TryAdd(lines, timeMs))
                {
                    yield return null;
                }
                else
                {
                    Entries.Clear();
                    yield return lines.ToGridRow();
                }
            }

            if (lines.IsAtEnd)
            {
                yield break;
            }

            done = lines.Line;
        }

        foreach (GridRow row in _header.Grid.Rows.Where(row => row.Line > done))
        {
            yield return row;
        }
    }

    private bool TryTime(PlainLines cells, out long timeMs)
    {
        timeMs = 0;
        if (_timeIndex < 0)
        {
            return false;
        }

        if (!_clock.IsNumbered)
        {
            return PlainCells.TryTime(cells[_timeIndex], _isUtcUnlessStated, out timeMs);
        }

        bool isNumber = TryNumber(cells[_timeIndex], out double number);
        double seconds = _clock.Seconds(_timeUnit.Convert(number));
        timeMs = (long)Math.Round(seconds * 1000);
        return isNumber && Math.Abs(seconds) < FurthestSeconds;
    }

    private void AddGenerally(GridRow cells, DataRows data, BadRows badRows)
    {
        try
        {
            if (cells.Width == 0 || !data.Accepts(cells))
            {
                return;
            }

            var row = new Row(Table, cells);
            if (_clock.Seconds(row) is not { } seconds)
            {
                row.LeaveOut<LogEntry>(LogColumns.Seconds);
                return;
            }

            Add(row, Math.Abs(seconds) < FurthestSeconds
                ? (long)Math.Round(seconds * 1000)
                : throw row.Error(LogColumns.Seconds, "is out of range in its unit."));
        }
        catch (InputException fault) when (fault.Line == cells.Line)
        {
            Entries.Clear();
            badRows.LeaveOut(cells.Line, fault.Cause);
        }
    }

    private Row[] Top()
    {
        var data = new DataRows(File.Quiet(), _header, quietly: true);
        List<Row> top = [];
        foreach (GridRow row in LogHeadings.Top(_header, RowsToLookAt))
        {
            try
            {
                if (data.Accepts(row))
                {
                    top.Add(new Row(Table, row));
                }
            }
            catch (InputException)
            {
                // It is reported when it is read in its turn.
            }
        }

        return [.. top];
    }
}
