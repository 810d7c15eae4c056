using System.Text.RegularExpressions;
using FireRisk.Files.Tables.Cells;
using FireRisk.Files.Tables.Headings;
using FireRisk.Files.Tables.Sources;

namespace FireRisk.Files.Tables;

/// <summary>Tells rows of data from what people put between and below them, and refuses rows whose cells have slipped.</summary>
internal sealed partial class DataRows(TableFile file, Header header, bool quietly)
{
    private readonly Placement[] _values = [.. header.Placements.Where(placed => placed.Column.Kind != ColumnKind.Text)];
    private int? _firstWidth;

    public IEnumerable<GridRow> Read() => header.Grid.Rows.Where(Accepts);

    /// <summary>Whether the next row of the file holds data.</summary>
    public bool Accepts(GridRow row)
    {
        if (row.Line <= header.LastLine || !IsData(row))
        {
            return false;
        }

        _firstWidth ??= row.Width;
        CheckWidth(row, _firstWidth.Value);
        return true;
    }

    private bool IsData(GridRow row)
    {
        string first = Array.Find(row.Cells, cell => !cell.IsBlank).Text;
        if (char.IsAsciiDigit(first[0]) || (char.IsLetter(first[0]) && HoldsDigits(row) && !SummaryPattern().IsMatch(first)))
        {
            return true;
        }

        if (row.Cells.All(cell => cell.Text.All("-=_*+:| ".Contains)) || header.Rows.Any(headings => Repeats(row, headings)))
        {
            return false;
        }

        // "#3" may well be a circuit's name.
        bool comment = first is ['#', ..] or ['/', '/', ..] && !NumberText.IsMissing(first)
            && (_values.Any(placed => placed.Index == 0) || !_values.Any(placed => HeadingSearch.IsData(row[placed.Index])));
        if (comment)
        {
            return false;
        }

        bool remark = header.Placements.Count > 1 && row.Cells.Count(cell => !cell.IsBlank) == 1
            && !HeadingSearch.IsData(new Cell(first));
        if (remark)
        {
            CheckDelimiter(row);
        }

        bool leftOut = remark || SummaryPattern().IsMatch(first);
        if (leftOut && !quietly)
        {
            file.Note(row.Line, remark ? "left out, as it holds no reading." : "left out, as it sums up the other rows.");
        }

        return !leftOut;
    }

    public static bool IsTotal(string firstCell) => SummaryPattern().IsMatch(firstCell);

    public void CheckDelimiter(GridRow row)
    {
        if (row.Cells is [var only] && header.Grid.Delimiter is not null && OtherwiseDelimited().IsMatch(only.Text))
        {
            throw file.Error(row.Line, "this row has another delimiter than the headings have.");
        }
    }

    // The quick way through for an ordinary row. A repeated heading may begin with a digit too, as "60 s" does.
    private bool HoldsDigits(GridRow row) =>
        _values is [{ Index: int index }, ..] && row[index].Text is [>= '0' and <= '9', ..] text && text != header.Texts[index]
        && header.Rows.Length < 2;

    private static bool Repeats(GridRow row, GridRow headings) =>
        row[0].Text == headings[0].Text && row.Cells.Take(row.Width).SequenceEqual(headings.Cells.Take(headings.Width));

    // Some loggers write more cells than headings on every row. A comma inside a number or a name does too, and moves the rest.
    public void CheckWidth(GridRow row, int firstWidth)
    {
        (int width, char? delimiter) = (row.Width, header.Grid.Delimiter);
        if (delimiter is null || width == header.Texts.Length || (width < header.Texts.Length && delimiter != ' '))
        {
            return;
        }

        bool splitNumbers = delimiter == ',' && !row.Cells.Any(cell => NumberText.Split(cell.Text)?.Digits.Contains('.') == true);
        bool remarkAtTheEnd = !row.Cells.Skip(header.Texts.Length).Any(HeadingSearch.IsData);
        if (delimiter == ' ' || !(remarkAtTheEnd || (width == firstWidth && !splitNumbers)))
        {
            throw file.Error(row.Line, $"the row has {width} cells under {header.Texts.Length} headings. " + (delimiter == ','
                ? "Put quotation marks round a number or a name that holds a comma, or add the missing heading."
                : "Put quotation marks round a cell that holds the delimiter, or add the missing heading."));
        }

        file.Note("cells to the right of the last heading are not read.");
    }

    [GeneratedRegex(@"[;\t|,][0-9]")]
    private static partial Regex OtherwiseDelimited();

    [GeneratedRegex(
        @"^(?:(?:grand |sub)?totals?|sum|summe|gesamt|average|mean|итого|всего|среднее)\s*:?$", RegexOptions.IgnoreCase)]
    private static partial Regex SummaryPattern();
}
