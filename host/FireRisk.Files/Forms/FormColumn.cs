using FireRisk.Files.Tables;

namespace FireRisk.Files.Forms;

/// <summary>One column of a file, and what it is read as.</summary>
/// <param name="cells">Its different texts, from the first rows that hold figures.</param>
internal sealed class FormColumn(int index, ColumnHeading above, IReadOnlyList<string> cells)
{
    public int Index => index;

    public ColumnHeading Above => above;

    public IReadOnlyList<string> Cells => cells;

    /// <summary>Its own heading, after the wider one that explains it.</summary>
    public string Heading { get; set; } = above.Text;

    /// <summary>What --column calls it: its heading or, if that would not tell it from another, its number.</summary>
    public string Key { get; set; } = "";

    /// <summary>Null if nothing says what it is.</summary>
    public Entry? Entry { get; set; }

    /// <summary>What its heading alone suggests.</summary>
    public Meaning? Meaning { get; set; }

    public int Rank => Chosen ? -1 : Meaning?.Rank ?? 0;

    public bool Weak => Meaning?.Weak == true;

    public bool Chosen { get; set; }

    /// <summary>The conductors that an insulation test was between.</summary>
    public string? Pair { get; set; }

    /// <summary>How its figures or dates are read; null for text.</summary>
    public Column? Reader { get; set; }

    public bool IsUsed => Entry is not null && Entry != Entry.Ignored;

    public string Named => Heading.Length > 0 ? Quoted.Text(Heading) : $"column {index + 1}";

    public string ReadAs => Pair is null ? (Entry ?? Entry.Ignored).Label : $"{Entry!.Label}, {Pair}";

    /// <summary>Whether most of its texts fit. A column that is empty fits anything.</summary>
    public bool Mostly(Func<string, bool> fits)
    {
        string[] filled = [.. cells.Where(text => !Marks.IsEmpty(text))];
        return filled.Count(fits) * 2 > filled.Length || filled.Length == 0;
    }
}
