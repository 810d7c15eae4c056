using System.Text.RegularExpressions;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;
using FireRisk.Files.Tables.Sources;

namespace FireRisk.Files.Forms;

/// <summary>Tells a form's rows of data from its titles, footers and section rows, and gives each what those say.</summary>
internal sealed partial class FormRows
{
    // These may be written under the table, where they speak of the rows above.
    private static readonly Entry[] InFooters = [Entry.Date, Entry.NextDue, Entry.Inspector, Entry.Instrument];

    private readonly Form _form;
    private readonly List<FormRow> _rows = [];

    private readonly List<(string? Sheet, long Line, string Text)> _sections = [];

    // Those of this sheet that have rows.
    private readonly List<Stretch> _used = [];
    private Stretch _stretch = new();

    private FormRows(Form form) => _form = form;

    /// <summary>The rows, each with its place.</summary>
    public static List<FormRow> Read(Form form)
    {
        var reader = new FormRows(form);
        reader.TakeTitles(form.Cover, mayName: false);
        Dictionary<Entry, string> cover = reader._stretch.Labels;
        Page? previous = null;
        foreach ((Page page, Layout layout) in form.Pages)
        {
            if (previous is null || !ReferenceEquals(previous.Grid, page.Grid))
            {
                reader.EndSheet(cover);
                reader._stretch = new Stretch { Sheet = page.Grid.Sheet };
                form.TurnTo(page.Grid.Sheet);
            }

            reader.TakeTitles(page.Titles, mayName: true);
            reader.Take(page, layout);
            previous = page;
        }

        reader.EndSheet(cover);
        HashSet<string> places = PlaceNames.Give(form, reader._rows);
        foreach ((string? sheet, long line, _) in reader._sections.Where(section => !places.Contains(section.Text)))
        {
            form.TurnTo(sheet);
            form.File.Note(line, "left out, as it holds no reading.");
        }

        return reader._rows;
    }

    public static bool LooksLikeBoard(string text) => BoardName().IsMatch(text);

    public static bool LooksLikeBuilding(string text) => BuildingName().IsMatch(text);

    private static string[] Filled(GridRow row) => [.. row.Cells.Where(cell => !cell.IsBlank).Select(cell => cell.Text)];

    private void EndSheet(Dictionary<Entry, string> cover)
    {
        foreach (Stretch stretch in _used)
        {
            foreach ((Entry entry, string value) in cover)
            {
                stretch.Labels.TryAdd(entry, value);
            }
        }

        _used.Clear();
    }

    private void TakeTitles(IEnumerable<GridRow> titles, bool mayName)
    {
        foreach (GridRow row in titles)
        {
            TakeLabels(row);
            if (mayName && Filled(row) is [string only] && MayNameAPlace(only))
            {
                Changed().Section = only;
            }
        }
    }

    private void Take(Page page, Layout layout)
    {
        var widths = new DataRows(_form.File, layout.Header, quietly: false);
        int? firstWidth = null;
        foreach (GridRow row in page.Rows.Where(row => IsData(row, layout, widths)))
        {
            firstWidth ??= row.Width;
            widths.CheckWidth(row, firstWidth.Value);
            if (_used.Count == 0 || _used[^1] != _stretch)
            {
                _used.Add(_stretch);
            }

            _rows.Add(new FormRow(layout, row, _stretch));
        }
    }

    private bool IsData(GridRow row, Layout layout, DataRows widths)
    {
        string first = Array.Find(row.Cells, cell => !cell.IsBlank).Text;
        bool result = layout.Results.Any(column => HoldsResult(row, column));
        if (DataRows.IsTotal(first))
        {
            _form.File.Note(row.Line, "left out, as it sums up the other rows.");
            return false;
        }

        if (result && !first.Contains(':') && !Labels.AwaitsValue(first))
        {
            return true;
        }

        if (first is ['#', ' ', ..] or ['/', '/', ..] && !result)
        {
            return false;
        }

        string[] cells = Filled(row);
        if (Labels.Begins(row, out bool colon) && IsLabelRow(row, layout, colon || Labels.IsFurniture(first)))
        {
            TakeLabels(row);
            return false;
        }

        if (!result && cells.Length == 1 && layout.Columns.Count > 1 && IsSection(row, layout))
        {
            widths.CheckDelimiter(row);
            TakeSection(row, first);
            return false;
        }

        return true;
    }

    private static bool HoldsResult(GridRow row, FormColumn column) => row[column.Index] is { IsBlank: false } cell
        && (HeadingFinder.IsValue(cell) || Marks.IsFail(cell.Text) || Marks.CodesIn(cell.Text).Any());

    // A figure under a result's heading is a result, unless the cell before it is its label.
    private bool IsLabelRow(GridRow row, Layout layout, bool sure)
    {
        if (!sure)
        {
            return _form.Kind == FormKind.Schedule && Filled(row).Length == 2 && Labels.In(row).Any()
                && !layout.Results.Any(column => Marks.IsSkipped(row[column.Index].Text) || HoldsResult(row, column));
        }

        return layout.Results.Where(column => HoldsResult(row, column)).All(column =>
            DateText.Split(row[column.Index].Text) is not null
            || Labels.AwaitsValue(row.Cells.Take(column.Index).LastOrDefault(cell => !cell.IsBlank, Cell.Blank).Text));
    }

    // Alone in its row, a remark may still hold a code, and a register's board may have no circuits.
    private bool IsSection(GridRow row, Layout layout)
    {
        Entry? entry = layout.Columns[Array.FindIndex(row.Cells, cell => !cell.IsBlank)].Entry;
        if (_form.Kind == FormKind.Register)
        {
            return entry != Entry.Building && entry != Entry.Circuit && (entry != Entry.Board || !layout.Has(Entry.Building))
                && layout.Columns.Count(column => column.IsUsed) > 2;
        }

        return entry != Entry.Remarks || !Marks.CodesIn(Filled(row)[0]).Any();
    }

    private void TakeSection(GridRow row, string text)
    {
        if (DateText.Split(text) is not null || Year().IsMatch(text))
        {
            Changed().Labels[Entry.Date] = text;
            return;
        }

        _sections.Add((_stretch.Sheet, row.Line, text));
        if (MayNameAPlace(text))
        {
            Changed().Section = text;
        }
    }

    private static bool MayNameAPlace(string text) => LooksLikeBoard(text) || LooksLikeBuilding(text)
        || !(text.Contains(':') || text.EndsWith('.') || text.Count(c => c == ' ') > 4 || Labels.IsTitle(text)
            || Labels.IsFurniture(text) || PlaceNames.YearIn(text) is not null);

    private void TakeLabels(GridRow row)
    {
        foreach ((Entry entry, string value) in Labels.In(row))
        {
            Stretch[] lacking = [.. Enumerable.Reverse(_used).TakeWhile(stretch => !stretch.Labels.ContainsKey(entry))];
            if (InFooters.Contains(entry) && lacking.Length > 0)
            {
                Changed();
                Array.ForEach(lacking, stretch => stretch.Labels[entry] = value);
            }
            else
            {
                Changed().Labels[entry] = value;
            }
        }
    }

    private Stretch Changed() => _stretch = _used.Count > 0 && _used[^1] == _stretch ? _stretch.Next() : _stretch;

    [GeneratedRegex("^(?:19[89]|20[0-9])[0-9]$")]
    private static partial Regex Year();

    [GeneratedRegex(
        @"^(?:(?:DB|CU|UV|HV|ЩР|ЩО|ЩЭ|ВРУ)(?!\p{L})|(?:distribution |fuse )?board\b|consumer unit|panel\b|flat\b|apartment\b"
            + @"|\w*verteil(?:er|ung)|wohnung\b|щит|квартира\b)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex BoardName();

    [GeneratedRegex(
        @"^(?:block|building|haus|gebäude|корпус|дом)\b|\b(?:house|court|tower|street|road|lane)$|stra(?:ß|ss)e\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex BuildingName();
}
