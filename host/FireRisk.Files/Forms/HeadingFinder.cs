using System.Text.RegularExpressions;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;
using FireRisk.Files.Tables.Sources;

namespace FireRisk.Files.Forms;

/// <summary>Finds the rows of headings among rows that hold no figures.</summary>
internal sealed partial class HeadingFinder(FormKind kind, ColumnChoices choices)
{
    private const int MostRows = 6;
    private const int MostRemembered = 10_000;

    private readonly Dictionary<string, Entry?> _meanings = [];

    /// <summary>A figure or a date, as no heading is. "60 s", "500 V" and "5x" are headings.</summary>
    public static bool IsValue(Cell cell)
    {
        if (cell.IsBlank || cell.IsNumber)
        {
            return cell.IsNumber;
        }

        if (!cell.Text.Any(char.IsDigit))
        {
            return cell.Text.Length < 10 && NumberText.IsOverRange(cell.Text);
        }

        return NumberText.Split(cell.Text) is { IsNumber: true } number
            ? number.Unit is "" or "ms" || Quantity.Megaohms.Parse(number.Unit) is not null
            : DateText.Split(cell.Text) is not null;
    }

    /// <summary>The row of 1, 2, 3… that printed forms have beside their headings.</summary>
    public static bool NumbersTheColumns(GridRow row)
    {
        (int count, int last) = (0, 0);
        foreach (Cell cell in row.Cells.Where(cell => !cell.IsBlank))
        {
            if (!int.TryParse(cell.Text.Trim('(', ')'), out int number) || (count > 0 && number != last + 1))
            {
                return false;
            }

            (count, last) = (count + 1, number);
        }

        return count >= (last == count ? 4 : 6);
    }

    /// <summary>Which of <paramref name="run"/> are headings; null if none name a result, or in a register a place.</summary>
    /// <param name="leastKnown">How many of a row's cells must be known words.</param>
    public Range? Find(List<GridRow> run, int leastKnown)
    {
        int[] known = [.. run.Select(Known)];
        foreach (int anchor in Enumerable.Range(0, run.Count).OrderByDescending(i => (known[i], i)))
        {
            if (known[anchor] < leastKnown)
            {
                break;
            }

            (int top, int end) = (anchor, anchor + 1);
            while (end < run.Count && end - top < MostRows && Continues(run[end], run[end - 1], run[anchor]))
            {
                end++;
            }

            while (top > 0 && end - top < MostRows
                && (Crowns(run[top - 1], run[top], run[anchor]) || (top > 1 && EndsAWord(run[top - 1], run[top - 2]))))
            {
                top--;
            }

            if (run[top..end].Any(row => Filled(row).Any(text => IsWanted(MeaningOf(text)))) || NamesWanted(run[top..end]))
            {
                return top..end;
            }
        }

        return null;
    }

    public int Known(GridRow row) => IsLabelled(row) || HoldsMarks(row) ? 0 : Filled(row).Count(IsKnown);

    private static IEnumerable<string> Filled(GridRow row) =>
        row.Cells.Take(TableLimits.Columns).Where(cell => !cell.IsBlank).Select(cell => cell.Text);

    private static int FirstFilled(GridRow row) => Array.FindIndex(row.Cells, cell => !cell.IsBlank);

    private static bool EndsAWord(GridRow row, GridRow above) =>
        row.Cells.Where((cell, i) => !cell.IsBlank && above[i].Text is [.., _, _, '-']).Any();

    private static bool IsPairOrUnit(string text) =>
        HeadingWords.PairIn(text) is not null || HeadingWords.ScaleOf(text) != OhmScale.None;

    private static bool HoldsMarks(GridRow row) => Filled(row).Any(text =>
        Marks.IsSkipped(text) || text is "N/A" or "n/a" || Marks.CodesIn(text).Count() == 1
        || (Marks.IsFail(text) && !Filled(row).Any(Marks.IsPass) && Vocabulary.Of(HeadingWords.Of(text)) is null));

    // "Board:" and "DB1" are a label and its value. "Circuit:" and "R60:" are headings.
    private static bool IsLabelled(GridRow row) =>
        Labels.Begins(row, out bool colon) && colon && !Filled(row).All(text => text.EndsWith(':'));

    private bool IsWanted(Entry? entry) =>
        kind == FormKind.Schedule ? entry is { IsResult: true } : entry == Entry.Board || entry == Entry.Dwelling;

    // Words that were broken across rows mean something only when they are put together.
    private bool NamesWanted(List<GridRow> rows) => rows.Count > 1
        && new HeadingBlock(rows, rows.Max(row => row.Width)).Columns.Any(column => IsWanted(MeaningOf(column.Text)));

    private bool Continues(GridRow row, GridRow above, GridRow anchor)
    {
        if (HoldsMarks(row) || IsLabelled(row) || Filled(row).All(text => !text.Any(char.IsLetter)))
        {
            return false;
        }

        int first = FirstFilled(row), count = Filled(row).Count();
        bool repeatsAbove = row[first].Text == above[first].Text;
        if (EndsAWord(row, above) || repeatsAbove)
        {
            return true;
        }

        // Among units, a tick says how to fill a column in. Among names, it is a result.
        if (Filled(row).Any(Marks.IsPass)
            && !Filled(row).All(text => Marks.IsPass(text) || Qualifier().IsMatch(text) || IsPairOrUnit(text)))
        {
            return false;
        }

        // A register's rows are words too, such as "Main building".
        int parts = Filled(row).Count(text => IsKnown(text) && (kind == FormKind.Schedule || !IsWanted(MeaningOf(text))));
        return first > FirstFilled(anchor) ? parts > 0 : count > 1 && parts * 2 > count;
    }

    private bool Crowns(GridRow row, GridRow below, GridRow anchor)
    {
        if (row.Line + 1 != below.Line || IsLabelled(row) || HoldsMarks(row))
        {
            return false;
        }

        string[] cells = [.. Filled(row)];
        if (cells.Any(text => text is [.., _, _, '-']) || row[FirstFilled(row)].Text == below[FirstFilled(row)].Text)
        {
            return true;
        }

        if (cells is [string only])
        {
            return FirstFilled(row) > FirstFilled(anchor) && !Labels.IsTitle(only) && IsKnown(only);
        }

        // "Board, DB1" is a label that has no colon.
        bool labelled = Labels.In(row).Any(label => !IsKnown(label.Value));
        return !labelled && Known(row) * 2 >= cells.Length;
    }

    private bool IsKnown(string text) => MeaningOf(text) is not null || Qualifier().IsMatch(text);

    private Entry? MeaningOf(string text)
    {
        if (!_meanings.TryGetValue(text, out Entry? entry))
        {
            entry = choices.Of(text) ?? Vocabulary.Of(HeadingWords.Of(text))?.Entry;
            if (_meanings.Count < MostRemembered)
            {
                _meanings[text] = entry;
            }
        }

        return entry;
    }

    [GeneratedRegex(
        @"^(?:[(\[].*[)\]]|[0-9]+ ?[VВ]|L[123]|m?[AsV]|[15] ?x|x ?[15]|max\w*\.?|min\w*\.?|measured|live|cpc|(?:ohne|mit)\b.*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Qualifier();
}
