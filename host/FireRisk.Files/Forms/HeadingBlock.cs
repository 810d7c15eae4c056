using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Sources;

namespace FireRisk.Files.Forms;

/// <summary>What stands above one column.</summary>
/// <param name="Own">The cells in the column itself, from the top.</param>
/// <param name="Spanning">The cells further left that may reach over it, nearest row first.</param>
internal sealed record ColumnHeading(string[] Own, string[] Spanning)
{
    public string Text { get; } = HeadingWords.Mended(string.Join(' ', Own));
}

/// <summary>
/// Headings of one to several rows. A text file does not say how far a merged cell reached, so that is inferred.
/// </summary>
internal sealed class HeadingBlock
{
    public HeadingBlock(IReadOnlyList<GridRow> rows, int width)
    {
        Rows = rows;
        width = Math.Min(width, TableLimits.Columns);
        var spans = new string?[rows.Count];
        var columns = new ColumnHeading[width];
        for (int index = 0; index < width; index++)
        {
            string[] cells = [.. rows.Select(row => row[index].Text)];
            bool banded = cells is [var first, _, ..] && HeadingWords.IsBand(first)
                && cells.Skip(1).Any(text => text != first && text != "");
            if (banded)
            {
                cells[0] = "";
            }

            int top = Array.FindIndex(cells, text => text.Length > 0);
            string[] spanning = [.. spans.Take(top).OfType<string>().Reverse().Distinct()];
            columns[index] = new ColumnHeading([.. cells.Where(text => text.Length > 0).Distinct()], spanning);

            // A new heading ends all those at its level and below.
            for (int level = Math.Max(top, 0); level < rows.Count; level++)
            {
                spans[level] = cells[level].Length > 0 ? cells[level] : null;
            }
        }

        Columns = columns;
        Signature = string.Join('\n', columns.Select(column => column.Text)).TrimEnd();
    }

    public IReadOnlyList<GridRow> Rows { get; }

    public IReadOnlyList<ColumnHeading> Columns { get; }

    /// <summary>Equal for pages that have the same headings.</summary>
    public string Signature { get; }
}
