using System.Text;
using FireRisk.Files.Devices;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Headings;
using FireRisk.Files.Tables.Sources;

namespace FireRisk.Files.Logs.Tabular;

/// <summary>A table with a row for each quantity, as Home Assistant and InfluxDB export it.</summary>
internal sealed class LongTable : TabularLog
{
    private const int MostSeries = 20_000;
    private const int LongestName = 400;
    private const int RowsToLookAt = 200_000;

    private static readonly HashSet<string> NamingHeadings =
    [
        .. LogColumns.Series.Synonyms.Split(' '), "series", "device", "deviceid", "meter", "host", "location", "phase", "channel",
        "unit", "unitofmeasurement",
    ];

    private readonly IReadOnlyDictionary<string, string> _units;
    private readonly int[] _naming;
    private readonly int _valueIndex;
    private readonly Dictionary<string, Series?> _series = [];
    private readonly bool _isPlanned;

    public LongTable(TableFile file, Header header, LogMeters meters)
        : base(WithoutMeasuresUnits(file), new ColumnMatcher(file, LogColumns.OfLongTable), WithoutRivals(header), meters)
    {
        _units = file.Options.Units;
        _naming = NamingColumns(header);
        _valueIndex = Table.Find(LogColumns.Value)!.Placement.Index;

        // Which series belong together can only be told once all are known.
        if (header.Grid.Delimiter is { } delimiter and not ' ' && new PlainLines(file.Bytes, delimiter) is var lines
            && lines.SkipTo(header.LastLine))
        {
            Span<char> name = stackalloc char[LongestName];
            while (lines.MoveNext())
            {
                Meet(name[..Math.Max(0, NameOf(lines, name))]);
            }

            _isPlanned = lines.IsAtEnd;
        }

        foreach (GridRow row in _isPlanned ? [] : header.Grid.Rows.Where(row => row.Line > header.LastLine))
        {
            Meet(NameOf(row, _naming));
        }

        Plan();
    }

    public static bool NamesElectricity(Header header)
    {
        int[] naming = NamingColumns(header);
        return LogHeadings.Top(header, RowsToLookAt).Select(row => NameOf(row, naming)).Distinct()
            .Any(name => SeriesName.Parse(name) is not null);
    }

    protected override bool TryAdd(PlainLines cells, long timeMs)
    {
        Span<char> name = stackalloc char[LongestName];
        int length = NameOf(cells, name);
        if (length < 0 || !_series.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name[..length], out Series? series))
        {
            return false;
        }

        if (series is null)
        {
            return true;
        }

        if (!TryNumber(cells[_valueIndex], out double value))
        {
            return false;
        }

        Add(cells.Line, timeMs, series, value);
        return true;
    }

    protected override void Add(Row row, long timeMs)
    {
        if (_series.GetValueOrDefault(NameOf(row.Cells, _naming)) is not { } series)
        {
            return;
        }

        if (row.Number(LogColumns.Value) is { } value)
        {
            Add(row.Line, timeMs, series, value);
            return;
        }

        row.Note("left out, as the sensor had no value.");
        if (series.Name.Measure == Measure.Volts)
        {
            // The device is away, so its last voltage no longer holds.
            Add(row.Line, timeMs, series, 0);
        }
    }

    // Those are for series, and not for columns.
    private static TableFile WithoutMeasuresUnits(TableFile file) => file.With(file.Options with
    {
        Units = file.Options.Units.Where(unit => unit.Key is not ("volts" or "amps" or "watts")).ToDictionary(),
    });

    // Every column that names something is read, so none is the rival of another.
    private static Header WithoutRivals(Header header) => header with
    {
        Placements =
            header.Placements.ConvertAll(placed => placed.Column == LogColumns.Series ? placed with { Rival = null } : placed),
    };

    private static int[] NamingColumns(Header header)
    {
        int series = header.Placements.Find(placed => placed.Column == LogColumns.Series)!.Index;
        string[] headings = Array.ConvertAll(header.Texts, Heading.Plain);

        // The device comes first and the quantity last, as in a name.
        return
        [
            .. Enumerable.Range(0, headings.Length).Where(index => index == series || NamingHeadings.Contains(headings[index]))
                .OrderBy(index => headings[index] == "phase" || headings[index] == "field"),
        ];
    }

    private static string NameOf(GridRow row, int[] naming) => string.Concat(naming.Select(index => row[index].Text + " "));

    private int NameOf(PlainLines cells, Span<char> name)
    {
        int length = 0;
        foreach (int index in _naming)
        {
            if (!Encoding.UTF8.TryGetChars(cells[index], name[length..^1], out int written))
            {
                return -1;
            }

            length += written;
            name[length++] = ' ';
            if (length == name.Length)
            {
                return -1;
            }
        }

        return length;
    }

    private void Meet(ReadOnlySpan<char> name)
    {
        if (_series.GetAlternateLookup<ReadOnlySpan<char>>().TryAdd(name, null) && _series.Count > MostSeries)
        {
            throw File.Error(
                null, $"the log has more than {MostSeries:N0} series. Name their column with --column series=HEADING.");
        }
    }

    private void Plan()
    {
        string[] names = [.. _series.Keys];
        SeriesName?[] planned = SeriesPlan.Of([.. names.Select(name => name.Trim())], File.Note);
        HashSet<string> taken = [];
        foreach (var device in names.Zip(planned).Where(one => one.Second is not null).GroupBy(one => one.Second!.Device))
        {
            string spelled = SeriesName.Shared([.. device.Select(one => one.First)]);
            bool isPlain = spelled.Length > 0 && SeriesName.Parse(spelled) is null && taken.Add(spelled);
            int meter = Meters.NumberOf(isPlain ? spelled : device.Key);
            foreach ((string text, SeriesName? name) in device)
            {
                _series[text] = new Series(name! with { Scale = StatedScale(name.Measure) ?? name.Scale }, meter);
            }
        }

        if (!planned.Any(name => name is { Measure: Measure.Amps or Measure.Watts }))
        {
            throw File.Error(Table.HeadingLine, "a voltage and a power or current of one device are needed, and the series are " +
                $"{string.Join(", ", names.Take(10).Select(name => Quoted.Text(name.Trim())))}. Export both in one file.");
        }
    }

    private double? StatedScale(Measure measure)
    {
        Column column = LogColumns.Measures[(int)(measure == Measure.ExportWatts ? Measure.Watts : measure)];
        return _units.TryGetValue(column.Name, out string? unit) && measure <= Measure.ExportWatts
            ? ColumnUnits.Parse(File, null, column, unit).Convert(1)
            : null;
    }

    private void Add(long line, long timeMs, Series series, double value) => Entries.Add(new LogEntry(
        line, series.Meter, new Report(timeMs, series.Name.Phase) { [series.Name.Measure] = value * series.Name.Scale }));

    private sealed record Series(SeriesName Name, int Meter);
}
