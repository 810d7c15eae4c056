using FireRisk.Files.Devices;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Headings;
using FireRisk.Files.Tables.Sources;

namespace FireRisk.Files.Logs.Tabular;

/// <summary>
/// Gives each column of a wide table its measure, and its phase or device where the headings tell several apart.
/// </summary>
internal sealed class WideColumns
{
    private readonly List<Placement> _named = [];

    public WideColumns(TableFile file, Header header)
    {
        Matcher = new ColumnMatcher(file, LogColumns.OfWideTable);
        List<Placement> placements =
            [.. header.Placements.Where(placed => placed.Column != LogColumns.Meter || NamesMeters(header, placed))];

        // "Export (kWh)" is a count of energy.
        placements.RemoveAll(placed => placed.Column == LogColumns.Export && Heading.Plain(placed.Heading.Text).EndsWith('h'));
        if (HasSeveralChannels(header))
        {
            PlaceByName(file, header, placements);
        }

        foreach (Placement placed in placements)
        {
            if (Array.IndexOf(LogColumns.Measures, placed.Column) is >= 0 and int measure)
            {
                // A board's probe goes with its first phase.
                (string device, int phase) = Series is [{ Name: { } first }, ..] ? (first.Device, first.Phase) : ("", 0);
                Series.Add((placed.Column, new SeriesName(device, phase, (Measure)measure, 1)));
            }
        }

        Header = header with { Placements = [.. placements, .. _named] };
    }

    public ColumnMatcher Matcher { get; }

    public Header Header { get; }

    public List<(Column Column, SeriesName Name)> Series { get; } = [];

    // An "id" that is new on every row numbers the rows, and "sensor temperature" is no name.
    private bool NamesMeters(Header header, Placement placed)
    {
        if (Matcher.Asked(LogColumns.Meter) is not null)
        {
            return true;
        }

        List<GridRow> top = LogHeadings.Top(header);
        bool numbersRows =
            Heading.Plain(placed.Heading.Text) == "id" && top.DistinctBy(row => row[placed.Index]).Count() == top.Count;
        return placed.Fit.Strangers == 0 && !numbersRows && top.Exists(row => !row[placed.Index].IsBlank)
            && !Heading.Plain(placed.Heading.Text).EndsWith("reading", StringComparison.Ordinal);
    }

    private bool HasSeveralChannels(Header header)
    {
        if (LogColumns.Measures.Take(4).Any(column => Matcher.Asked(column) is not null))
        {
            return false;
        }

        SeriesName[] series = [.. SeriesPlan.Of(header.Texts).OfType<SeriesName>()];
        int loaded =
            series.Where(one => one.Measure is Measure.Amps or Measure.Watts).DistinctBy(one => (one.Device, one.Phase)).Count();
        int phases = series.Count(one => one is { Measure: Measure.Volts, Phase: > 0 });
        return loaded > 1 || (loaded > 0 && (phases > 1 || series.Any(one => one.Measure == Measure.ExportWatts)));
    }

    private void PlaceByName(TableFile file, Header header, List<Placement> placements)
    {
        placements.RemoveAll(placed => Array.IndexOf(LogColumns.Measures, placed.Column) is >= 0 and <= (int)Measure.PowerFactor);
        SeriesName?[] series = SeriesPlan.Of(header.Texts, file.Note);
        bool isOneDevice = series.OfType<SeriesName>().DistinctBy(one => one.Device).Count() == 1;
        foreach ((int index, SeriesName? name) in series.Index())
        {
            if (name is null || placements.Exists(placed => placed.Index == index))
            {
                continue;
            }

            Column like = LogColumns.Measures[(int)name.Measure];
            var column = new Column(like.Name, ColumnKind.Number, like.Quantity);
            var heading = new Heading(header.Texts[index]);
            string? unit = file.Options.Units.GetValueOrDefault(like.Name) ?? heading.UnitOf(like.Quantity);
            _named.Add(new Placement(column, index, heading, new Fit(0, 0, unit)));
            Series.Add((column, isOneDevice ? name with { Device = "" } : name));
        }
    }
}
