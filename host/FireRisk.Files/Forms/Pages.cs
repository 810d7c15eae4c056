using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Sources;

namespace FireRisk.Files.Forms;

/// <summary>The rows under one block of headings, down to the next.</summary>
/// <param name="Titles">What stands above the first headings of a sheet.</param>
internal sealed record Page(Grid Grid, List<GridRow> Titles, List<GridRow> Headings, List<GridRow> Rows);

/// <summary>Cuts a sheet, or a text file, into pages.</summary>
internal sealed class Pages(Grid grid, HeadingFinder finder, FormKind kind)
{
    private readonly List<Page> _pages = [];
    private readonly List<GridRow> _above = [];

    // The rows since the last one that held figures.
    private readonly List<GridRow> _run = [];

    /// <summary>Empty if no headings are found.</summary>
    public List<Page> Cut(IEnumerable<GridRow> rows)
    {
        foreach (GridRow row in rows.Where(row => !IsRuling(row) && !HeadingFinder.NumbersTheColumns(row)))
        {
            bool figures = row.Cells.Any(HeadingFinder.IsValue);
            if (figures || _run.Count == TableLimits.RowsAboveHeadings)
            {
                EndRun();
            }

            (figures ? Below() : _run).Add(row);
            if (_pages.Count == 0 && _above.Count > TableLimits.RowsAboveHeadings)
            {
                return [];
            }
        }

        EndRun();

        // "Insulation tests" above the real headings is a title.
        while (_pages is [var first, var second, ..] && IsTitle(first, second))
        {
            _pages[1] = second with { Titles = [.. first.Titles, .. first.Headings, .. first.Rows] };
            _pages.RemoveAt(0);
        }

        return _pages;
    }

    /// <summary>
    /// For a file whose headings mean nothing to us: the row above the first full one with figures, if it has one.
    /// </summary>
    public static Page? Unheaded(Grid grid, List<GridRow> rows)
    {
        int width = rows.Take(TableLimits.RowsAboveHeadings).Select(row => row.Width).DefaultIfEmpty().Max();
        int first = rows.FindIndex(row => row.Width * 2 > width && row.Cells.Any(HeadingFinder.IsValue));
        if (first < 0)
        {
            return rows.Count == 0 ? null : new Page(grid, [], rows[..1], rows[1..]);
        }

        int top = first > 0 && rows[first - 1].Width >= rows[first].Width ? first - 1 : first;
        return new Page(grid, rows[..top], rows[top..first], rows[first..]);
    }

    private static bool IsRuling(GridRow row) => row.Cells.All(cell => cell.Text.All("-=_*+:| ".Contains));

    private static bool Same(GridRow one, GridRow other) =>
        one[0].Text == other[0].Text && one.Cells.Take(one.Width).SequenceEqual(other.Cells.Take(other.Width));

    private bool IsTitle(Page first, Page second) =>
        first.Headings.All(row => finder.Known(row) < 2) && second.Headings.Any(row => finder.Known(row) > 1);

    private List<GridRow> Below() => _pages.Count == 0 ? _above : _pages[^1].Rows;


    private void EndRun()
    {
        while (_run.Count > 0 && FindHeadings() is { } found)
        {
            Below().AddRange(_run[..found.Start]);
            _pages.Add(new Page(grid, _pages.Count == 0 ? _above : [], _run[found], []));
            _run.RemoveRange(0, found.End.Value);
        }

        Below().AddRange(_run);
        _run.Clear();
    }

    private Range? FindHeadings()
    {
        if (_pages.Count == 0)
        {
            return finder.Find(_run, leastKnown: 1);
        }

        List<GridRow> last = _pages[^1].Headings;
        int repeat = _run.FindIndex(row => Same(row, last[0]));
        if (repeat >= 0 && _run.Count >= repeat + last.Count
            && last.Zip(_run.Skip(repeat)).All(pair => Same(pair.First, pair.Second)))
        {
            return repeat..(repeat + last.Count);
        }

        // Other headings are believed only if nearly all their words are known: a circuit may be called "RCD sockets".
        if (kind == FormKind.Register || finder.Find(_run, leastKnown: 2) is not { } found)
        {
            return null;
        }

        return _run[found].Any(IsMostlyKnown) ? found : null;
    }

    private bool IsMostlyKnown(GridRow row) => finder.Known(row) is > 1 and int known
        && known * 3 > row.Cells.Count(cell => !cell.IsBlank) * 2
        && !row.Cells.Any(cell => Marks.IsPass(cell.Text) || Marks.YesOrNo(cell.Text) is not null);
}
