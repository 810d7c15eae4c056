using FireRisk.Files.Tables.Cells;
using FireRisk.Files.Tables.Headings;

namespace FireRisk.Files.Tables;

/// <summary>A column that was found, with the readers of its cells.</summary>
internal sealed record FoundColumn(Placement Placement, NumberReader Numbers, TimeReader? Times);

/// <summary>The one reader of users' tables: it finds the wanted columns in a file and streams the rows below them.</summary>
internal sealed class Table
{
    private const int RowsToLookAt = 200;

    private readonly Header _header;
    private readonly Dictionary<Column, FoundColumn> _columns = [];
    private Survey? _survey;

    public Table(TableFile file, params IReadOnlyList<Column> columns)
        : this(file, new ColumnMatcher(file, columns), null)
    {
    }

    /// <param name="header">Headings that the caller has placed itself, or null to search for them.</param>
    public Table(TableFile file, ColumnMatcher matcher, Header? header)
        : this(file, header ?? new HeadingSearch(file, matcher).Find(), matcher.Columns)
    {
    }

    /// <param name="columns">Those that --unit may name.</param>
    public Table(TableFile file, Header header, IReadOnlyList<Column> columns)
    {
        (File, _header) = (file, header);
        var units = new ColumnUnits(file, columns, _header);
        foreach (Placement placed in _header.Placements)
        {
            ReportDoubt(placed);
            var numbers = new NumberReader(this, placed, units.Of(placed), units.UnitColumnOf(placed));
            TimeReader? times = placed.Column.Kind == ColumnKind.Time ? new TimeReader(this, placed, numbers) : null;
            _columns[placed.Column] = new FoundColumn(placed, numbers, times);
        }
    }

    public TableFile File { get; }

    public char? Delimiter => _header.Grid.Delimiter;

    public long HeadingLine => Math.Max(_header.LastLine, 1);

    public Survey Survey => _survey ??= new Survey(File, _header);

    /// <summary>A look at the first rows, to decide how to read them all. It gives no notes.</summary>
    public Row[] Top => [.. Rows(quietly: true).Take(RowsToLookAt)];

    /// <summary>The rows of a table that must have some.</summary>
    public static IEnumerable<Row> Read(TableFile file, params IReadOnlyList<Column> columns) =>
        new Table(file, columns).Select<Row>(row => row);

    public FoundColumn? Find(Column column) => _columns.GetValueOrDefault(column);

    public bool Has(Column column) => _columns.ContainsKey(column);

    /// <summary>Converts each row, leaves out those that give null, and refuses a table in which none is left.</summary>
    public IEnumerable<T> Select<T>(Func<Row, T?> convert)
        where T : struct
    {
        (bool any, long? firstLeftOut) = (false, null);
        foreach (Row row in Rows(quietly: false))
        {
            if (convert(row) is { } converted)
            {
                any = true;
                yield return converted;
            }
            else
            {
                firstLeftOut ??= row.Line;
            }
        }

        File.SumUpNotes();
        if (!any)
        {
            throw firstLeftOut is null
                ? File.Error(HeadingLine, "there are no readings below the headings.")
                : File.Error(firstLeftOut, "neither this row nor any below it holds a whole reading.");
        }
    }

    private IEnumerable<Row> Rows(bool quietly)
    {
        foreach (FoundColumn column in _columns.Values)
        {
            column.Times?.Rewind();
        }

        return new DataRows(File, _header, quietly).Read().Select(row => new Row(this, row));
    }

    private void ReportDoubt(Placement placed)
    {
        (string name, string heading) = (placed.Column.Name, Quoted.Text(placed.Heading.Text));
        if (placed.Rival is { } rival && rival.Fit.Rank == placed.Fit.Rank && Twins(placed, rival))
        {
            throw File.Error(HeadingLine, $"both {heading} and {Quoted.Text(rival.Heading.Text)} could be {name}. " +
                $"Choose with --column {name}={placed.Index + 1} or --column {name}={rival.Index + 1}.");
        }

        if (placed.Fit.Strangers > 0 || (placed.Rival is not null && placed.Fit.Rank > 0))
        {
            File.Note($"{heading} is read as {name}. If that is wrong, give --column {name}=HEADING.");
        }
    }

    // "Circuit no." beside "Circuit name" is no puzzle: either names the circuit.
    private static bool Twins(Placement one, Placement other) =>
        one.Column.Kind != ColumnKind.Text || Heading.Plain(one.Heading.Text) == Heading.Plain(other.Heading.Text);
}
