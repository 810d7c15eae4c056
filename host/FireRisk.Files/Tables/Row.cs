using System.Text;
using FireRisk.Files.Tables.Cells;
using FireRisk.Files.Tables.Sources;

namespace FireRisk.Files.Tables;

/// <summary>A row of data. A blank or missing value gives null, and so does a column that the file lacks.</summary>
internal readonly struct Row(Table table, GridRow cells)
{
    public long Line => cells.Line;

    public GridRow Cells => cells;

    /// <summary>The cell as it is written.</summary>
    public Cell this[Column column] => cells[table.Find(column)?.Placement.Index ?? -1];

    /// <summary>False where the row ends before the column.</summary>
    public bool Reaches(Column column) => table.Find(column)?.Placement.Index < cells.Cells.Length || table.Delimiter is null;

    public string? Text(Column column) => this[column].IsBlank ? null : Composed(this[column].Text);

    /// <summary>Accents are composed and spaces made plain, so that names which look equal are equal.</summary>
    public static string Composed(string text) => Ascii.IsValid(text) || text.Any(c => char.IsSurrogate(c) || c >= '\uFFFE')
        ? text
        : text.Replace('\u00A0', ' ').Normalize();

    /// <summary>A number that may be marked as over or under the tester's range.</summary>
    public Bounded? Bounded(Column column) => table.Find(column)?.Numbers.Read(cells);

    public double? Number(Column column) => Bounded(column) switch
    {
        null => null,
        { Bound: Bound.Exact } exact => exact.Value,
        _ => throw Error(column, "is out of range, where a number is needed."),
    };

    public double RequiredNumber(Column column) => Number(column) ?? throw Missing(column);

    /// <param name="clock">The column that holds the time of day, where <paramref name="column"/> holds the date alone.</param>
    public DateTimeOffset? Time(Column column, Column? clock = null) =>
        table.Find(column)?.Times!.Read(cells, clock is null ? Cell.Blank : this[clock]);

    public InputException Missing(Column column) => table.File.Error(Line, $"{column.Name} has no value.");

    /// <param name="cause">What follows the column's name and the cell, such as "is negative."</param>
    public InputException Error(Column column, string cause) =>
        table.File.Error(Line, $"{column.Name} {Quoted.Text(this[column].Text)} {cause}");

    public void Note(string text) => table.File.Note(Line, text);

    /// <summary>Says that the row is left out for want of a value.</summary>
    public T? LeaveOut<T>(Column without)
        where T : struct
    {
        Note($"left out, as {without.Name} has no value.");
        return null;
    }
}
