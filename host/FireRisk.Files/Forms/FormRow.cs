using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Sources;

namespace FireRisk.Files.Forms;

/// <summary>What titles, footers and rows of their own say about a stretch of rows.</summary>
internal sealed class Stretch
{
    public Dictionary<Entry, string> Labels { get; init; } = [];

    /// <summary>The last row of one cell that was not understood. It may name a place.</summary>
    public string? Section { get; set; }

    public string? Sheet { get; init; }

    public Stretch Next() => new() { Labels = new(Labels), Section = Section, Sheet = Sheet };
}

/// <summary>A row of a form's table, and the place that it is about.</summary>
internal sealed class FormRow(Layout layout, GridRow cells, Stretch stretch)
{
    public Layout Layout => layout;

    public GridRow Cells => cells;

    public Stretch Stretch => stretch;

    public long Line => cells.Line;

    public string? Building { get; set; }

    public string? Board { get; set; }

    public string? Meter { get; set; }

    public string? Circuit { get; set; }

    /// <summary>Null for a blank, a ditto mark, or a column that the file lacks.</summary>
    public string? this[Entry entry] => layout[entry] is { } column ? Text(column) : null;

    public string? Text(FormColumn column) => cells[column.Index].Text switch
    {
        "" => null,
        string text when text.Length < 9 && !char.IsAsciiDigit(text[0]) && Marks.IsDitto(text) => null,
        string text => Row.Composed(text),
    };

    public string? Label(Entry entry) => stretch.Labels.GetValueOrDefault(entry);
}
