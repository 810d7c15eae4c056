using System.Text;
using System.Text.RegularExpressions;
using FireRisk.Files.Devices;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;
using FireRisk.Files.Tables.Headings;
using FireRisk.Files.Tables.Sources;
using FireRisk.Files.Text;

namespace FireRisk.Files.Logs.Tabular;

/// <summary>Finds the headings of a table of samples, and from them its layout.</summary>
internal static partial class LogHeadings
{
    private const int RowsToLookAt = 50;

    public static ILogLayout LayoutOf(TableFile file, LogMeters meters)
    {
        file = WithEvidentDelimiter(WithUsualNames(file));
        return IsLong(file.Quiet())
            ? new LongTable(file, Find(file, LogColumns.OfLongTable), meters)
            : new WideTable(file, Find(file, LogColumns.OfWideTable), meters);
    }

    public static bool HoldSamples(TableFile file)
    {
        file = WithEvidentDelimiter(WithUsualNames(file));
        if (IsLong(file))
        {
            return LongTable.NamesElectricity(Find(file, LogColumns.OfLongTable));
        }

        if (TryFind(file, LogColumns.OfWideTable) is { } wide)
        {
            // A tester's sheet may give the supply's or the test's voltage, and a breaker's amps.
            bool hasLoad = wide.Placements.Any(placed => placed.Column == LogColumns.Amps || placed.Column == LogColumns.Watts)
                || wide.Texts.Any(text => SeriesName.Parse(text) is { Measure: Measure.Amps or Measure.Watts });
            bool hasTime = wide.Placements.Any(placed => placed.Column.Kind == ColumnKind.Time);
            return hasLoad && hasTime && !wide.Texts.Any(NamesAResult);
        }

        return false;
    }

    /// <summary>The first rows below the headings, as far as they can be split into cells.</summary>
    public static List<GridRow> Top(Header header, int count = RowsToLookAt)
    {
        List<GridRow> top = [];
        try
        {
            foreach (GridRow row in header.Grid.Rows.Where(row => row.Line > header.LastLine).Take(count))
            {
                top.Add(row);
            }
        }
        catch (InputException)
        {
            // Reading meets the damage again, and reports it.
        }

        return top;
    }

    // A long table's own rows hold the word "voltage", and may be taken for headings further down.
    private static bool IsLong(TableFile file)
    {
        Header? wide = TryFind(file, LogColumns.OfWideTable);
        return wide is not { LastLine: <= 1 } && TryFind(file, LogColumns.OfLongTable) is { } header
            && (wide is null || header.LastLine < wide.LastLine);
    }

    private static bool NamesAResult(string heading) =>
        new Heading(heading).UnitOf(Quantity.Ohms) is not null || ResultHeading().IsMatch(heading.Replace('_', ' '));

    // Trying every delimiter on every row takes longer than reading a day's samples.
    private static TableFile WithEvidentDelimiter(TableFile file)
    {
        string firstLine = Encoding.Latin1.GetString(InputFile.Head(file.Bytes, 2000)).Split('\n', '\r')[0];
        char[] marks = [.. firstLine.Where(",;\t|".Contains)];
        char first = marks.FirstOrDefault(' ');
        if (file.Options is not { Delimiter: null, Columns.Count: 0 } || Workbook.Is(file) || marks.Any(mark => mark != first)
            || (first == ' ' && !firstLine.Contains("\" \"", StringComparison.Ordinal)))
        {
            return file;
        }

        // A title has no such cells.
        string[] cells = firstLine.Split(first);
        bool AreHeadings(Column[] columns) => new ColumnMatcher(file.Quiet(), columns).Match(cells).Count >= 3;
        bool areHeadings = AreHeadings(LogColumns.OfWideTable) || AreHeadings(LogColumns.OfLongTable);
        return areHeadings ? file.With(file.Options with { Delimiter = first }) : file;
    }

    // The column of times is "time" in every other table.
    private static TableFile WithUsualNames(TableFile file)
    {
        static Dictionary<string, string> Renamed(IReadOnlyDictionary<string, string> options) => options
            .Select(option => (Name: option.Key == "time" ? LogColumns.Seconds.Name : option.Key, option.Value))
            .DistinctBy(option => option.Name).ToDictionary();

        return file.Options.Columns.ContainsKey("time") || file.Options.Units.ContainsKey("time")
            ? file.With(file.Options with { Columns = Renamed(file.Options.Columns), Units = Renamed(file.Options.Units) })
            : file;
    }

    private static Header? TryFind(TableFile file, Column[] columns)
    {
        try
        {
            return Find(file, columns);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static Header Find(TableFile file, Column[] columns)
    {
        var matcher = new ColumnMatcher(file, columns);
        Header header = new HeadingSearch(file, matcher).Find();
        List<GridRow> top = Top(header);
        bool hasTime = header.Placements.Any(placed => placed.Column.Kind == ColumnKind.Time);
        string[] texts = header.Texts;

        // R writes row names with no heading at all, and pandas with a blank one. Either may be the time.
        if (HasRowNames(header, top, hasTime))
        {
            texts = ["", .. texts];
        }

        if (!hasTime && texts is ["", ..] && top.Count > 0 && DateText.Split(top[0][0].Text) is not null)
        {
            texts = ["time", .. texts[1..]];
        }

        return texts == header.Texts ? header : header with { Texts = texts, Placements = matcher.Match(texts) };
    }

    private static bool HasRowNames(Header header, List<GridRow> top, bool hasTime)
    {
        if (top.Count < 2 || header.Rows.Length != 1 || !top.TrueForAll(row => row.Cells.Length == header.Texts.Length + 1)
            || top.TrueForAll(row => row.Cells[^1].IsBlank))
        {
            return false;
        }

        if (!hasTime)
        {
            return DateText.Split(top[0][0].Text) is not null;
        }

        // Were the extra cell at the end, the voltages would stand under their own heading and not beside it.
        int index =
            header.Placements.Find(placed => placed.Column == LogColumns.Volts || placed.Column == LogColumns.Value)!.Index;
        int time = header.Placements.Find(placed => placed.Column.Kind == ColumnKind.Time)!.Index;
        bool IsMains(Cell cell) =>
            NumberText.Split(cell.Text) is { } text && (text.With('.') ?? text.With(',')) is >= 90 and <= 280;
        bool IsDate(Cell cell) => DateText.Split(cell.Text) is not null;
        return top.TrueForAll(row => long.TryParse(row[0].Text, out _)) && (
            top.Count(row => IsMains(row[index + 1])) > top.Count(row => IsMains(row[index]))
            || (IsDate(top[0][time + 1]) && !IsDate(top[0][time])));
    }

    [GeneratedRegex(
        @"\b(?:r ?60|zs|ir|riso|insulation|rcd|polarity|r1|breaker|ocpd)\b|^(?:loop|l[-/]e|n[-/]e)\b", RegexOptions.IgnoreCase)]
    private static partial Regex ResultHeading();
}
