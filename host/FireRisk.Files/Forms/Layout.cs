using System.Text.RegularExpressions;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;
using FireRisk.Files.Tables.Headings;
using FireRisk.Files.Tables.Sources;
using FireRisk.Risk.Inspections;

namespace FireRisk.Files.Forms;

/// <summary>The columns of all the pages that have the same headings.</summary>
internal sealed partial class Layout
{
    private const int RowsToLookAt = 500, TextsToLookAt = 40, MostByHand = 40;

    private readonly TableFile _file;
    private readonly FormKind _kind;
    private readonly List<Page> _pages;
    private readonly Dictionary<Entry, FormColumn> _first = [];
    private Header? _header;
    private Table? _table;

    /// <param name="vague">What a resistance is whose heading and unit do not say.</param>
    public Layout(TableFile file, FormKind kind, List<Page> pages, ColumnChoices choices, Entry? vague)
    {
        (_file, _kind, _pages) = (file, kind, pages);
        List<GridRow> headings = pages[0].Headings;
        GridRow[] sample =
        [
            .. Rows.Where(row => (kind == FormKind.Register || row.Cells.Any(HeadingFinder.IsValue)) && !HasLabel(row))
                .Take(RowsToLookAt),
        ];
        var block = new HeadingBlock(headings, Rows.Concat(headings).Max(row => row.Width));
        Columns =
        [
            .. block.Columns.Select((above, index) => new FormColumn(
                index, above,
                    [.. sample.Select(row => row[index].Text).Where(text => text != "").Distinct().Take(TextsToLookAt)])),
        ];
        ColumnMeanings.Decide(Columns, kind, choices, vague);
        SettleVague(vague);
        TakeLogForLoop(sample);
        foreach (FormColumn column in Columns.Where(column => column.IsUsed))
        {
            _first.TryAdd(column.Entry!, column);
        }

        Results = [.. Columns.Where(column => column.Entry is { IsResult: true })];
    }

    public IReadOnlyList<FormColumn> Columns { get; }

    public IReadOnlyList<FormColumn> Results { get; }

    public long? Line => _pages[0].Headings.FirstOrDefault()?.Line;

    public string? Sheet => _pages[0].Grid.Sheet;

    public IEnumerable<GridRow> Rows => _pages.SelectMany(page => page.Rows);

    public string Listed => string.Join(", ", Columns.Where(each => each.Heading != "").Take(20).Select(each => each.Named));

    /// <summary>The readers of its figures and dates.</summary>
    public Table Table => _table ??= new Table(_file, Header, [.. Entry.Of(_kind).Select(each => each.Column)]);

    public Header Header => _header ??= new Header(
        _pages[0].Grid with { Rows = Rows },
        [.. _pages[0].Titles.Where(row => !Labels.Begins(row, out _))],
        [.. _pages[0].Headings],
        LastLine: 0,
        [.. Columns.Take(_pages[0].Headings.Select(row => row.Cells.Length).DefaultIfEmpty(Columns.Count).Max())
            .Select(each => each.Heading)],
        [.. Columns.Where(column => column.Entry?.Column.Kind is ColumnKind.Number or ColumnKind.Time).Select(Place)]);

    public FormColumn? this[Entry entry] => _first.GetValueOrDefault(entry);

    public bool Has(Entry entry) => _first.ContainsKey(entry);

    /// <summary>The unit that a text states for an entry, where it is one that such a figure can be in.</summary>
    public static string? UnitIn(string text, Entry entry)
    {
        Quantity? quantity = entry.Column.Quantity;
        if (quantity == Quantity.Milliseconds)
        {
            return InSeconds().IsMatch(text) ? "s" : null;
        }

        var heading = new Heading(text);
        return quantity is { IsResistance: true } && heading.UnitOf(Quantity.Ohms) is { } ohms ? ohms : heading.UnitOf(quantity);
    }

    private static bool HasLabel(GridRow row) =>
        Array.Find(row.Cells, cell => !cell.IsBlank).Text is var first && first.Contains(':') && Labels.Begins(row, out _);

    // With nothing else to read, "Resistance" is what the user came for. Beside other results it stays a question.
    private void SettleVague(Entry? vague)
    {
        FormColumn[] unsettled = [.. Columns.Where(column => column.Entry == Entry.Value && !column.Chosen)];
        if (Columns.Any(column => column.Entry == Entry.Test))
        {
            return;
        }

        bool known = Columns.Any(column => column.Entry == vague);
        foreach (FormColumn column in unsettled)
        {
            bool pair = vague == Entry.R60 && HeadingWords.PairIn(column.Heading) is not null
                && HeadingWords.ScaleOf(column.Heading) != OhmScale.Low;
            column.Entry = pair || (!known && unsettled.Length == 1) ? vague : null;
            column.Pair = pair ? HeadingWords.PairIn(column.Heading) : null;
        }
    }

    // Nobody measures one circuit's Zs by hand this often. It is a logger's loop, whatever its column is called.
    private void TakeLogForLoop(GridRow[] sample)
    {
        FormColumn[] names = [.. Columns.Where(column => column.Entry?.Column.Kind == ColumnKind.Text && column.IsUsed)];
        if (Columns.Where(column => column.Entry is { IsResult: true }).ToArray() is [{ Chosen: false } only]
            && only.Entry == Entry.Zs
            && names.All(column => column.Entry == Entry.Meter || column.Entry == Entry.Board || column.Entry == Entry.Circuit)
            && sample.CountBy(row => string.Join('\n', names.Select(column => row[column.Index].Text)))
            .Any(one => one.Value > MostByHand)
            && Columns.Any(column => column.Entry == Entry.Time || column.Entry == Entry.Date))
        {
            only.Entry = Entry.Loop;
        }
    }

    private Placement Place(FormColumn column)
    {
        Entry entry = column.Entry!;
        column.Reader = entry.Repeats ? entry.Column.AsOptional() : entry.Column;
        string? unit = UnitIn(column.Above.Text, entry);
        foreach (string wider in unit is null && entry.Column.Quantity is { IsResistance: true } ? column.Above.Spanning : [])
        {
            bool suits = (HeadingWords.ScaleOf(wider) == OhmScale.Low) == (entry.Column.Quantity == Quantity.Ohms);
            unit ??= suits ? UnitIn(wider, entry) : null;
        }

        // A title's "all values in MΩ" is about the insulation.
        if (entry.Column.Quantity == Quantity.Ohms && Results.Any(each => each.Entry!.Settles == Check.Insulation))
        {
            unit ??= "Ω";
        }

        return new Placement(column.Reader, column.Index, new Heading(column.Heading), new Fit(0, 0, unit));
    }

    [GeneratedRegex(@"(?:[(\[,]|\bin)\s*(?:s|sec|с|сек)\.?[)\]]?\s*$")]
    private static partial Regex InSeconds();
}
