using System.Text.RegularExpressions;
using FireRisk.Files.Tables.Cells;
using FireRisk.Files.Tables.Headings;
using FireRisk.Files.Tables.Sources;

namespace FireRisk.Files.Forms;

/// <summary>What a form says above and below its table: "Board: DB1", "Tested by", "Page 2 of 3".</summary>
internal static partial class Labels
{
    private const int LongestLabel = 45;

    private static readonly Entry[] Stated =
        [Entry.Building, Entry.Address, Entry.Dwelling, Entry.Board, Entry.Date, Entry.NextDue, Entry.Inspector,
            Entry.Instrument];

    /// <summary>Whether a row begins as a title or a footer does. Without a colon, it may still be a circuit.</summary>
    public static bool Begins(GridRow row, out bool colon)
    {
        string first = Array.Find(row.Cells, cell => !cell.IsBlank).Text;
        colon = first.Contains(':');
        string label = first.Split(':')[0];
        return label.Length <= LongestLabel && (EntryOf(label) is not null || IsFurniture(label));
    }

    /// <summary>Whether a cell is a label whose value is in the next one.</summary>
    public static bool AwaitsValue(string text) => text.EndsWith(':') || BareLabel().IsMatch(new Heading(text).Words);

    /// <summary>The words of a form itself, which name no place.</summary>
    public static bool IsFurniture(string text) => Furniture().IsMatch(new Heading(text).Words);

    public static bool IsTitle(string text) => Title().IsMatch(text);

    public static IEnumerable<(Entry Entry, string Value)> In(GridRow row)
    {
        string[] cells = [.. row.Cells.Where(cell => !cell.IsBlank).Select(cell => cell.Text)];
        for (int i = 0; i < cells.Length; i++)
        {
            string[] parts = cells[i].Split(':', 2, StringSplitOptions.TrimEntries);
            if (parts[0].Length > LongestLabel || EntryOf(parts[0]) is not { } entry)
            {
                continue;
            }

            string? value = parts is [_, { Length: > 0 } inline] ? inline : null;
            if (value is null && i + 1 < cells.Length && !IsLabel(cells[i + 1]))
            {
                value = cells[++i];
            }

            if (value is not null && value.Any(char.IsLetterOrDigit) && !NumberText.IsMissing(value))
            {
                yield return (entry, value);
            }
        }
    }

    private static bool IsLabel(string text) => text.Contains(':') && DateText.Split(text) is null;

    private static Entry? EntryOf(string label) =>
        Vocabulary.Of(HeadingWords.Of(label))?.Entry is { } entry && Stated.Contains(entry) ? entry : null;

    [GeneratedRegex(
        @"^(?:(?:page|sheet|seite|blatt|лист|стр|form|formular|of|von|из)(?: [0-9]+(?: (?:of |von |из )?[0-9]+)?)?$"
        + @"|(?:signed|signature|unterschrift|подпись|client|customer|auftrag\w+|заказчик|continued|fortsetzung|продолжение"
        + @"|end of"
        + @"|printed|certificate|report|ze|ipf|supply (?:voltage|polarity)|zs at|copyright)\b)")]
    private static partial Regex Furniture();

    [GeneratedRegex(@"^(?:page|sheet|seite|blatt|лист|стр|of|von|из|supply voltage|(?:ze|ipf|zs at db)(?: ω| ohms?| k a)?)$")]
    private static partial Regex BareLabel();

    [GeneratedRegex(
        @"schedule|report|certificate|register|\btests\b|\bresults\b|protokoll|bericht|протокол|ведомость|отч[её]т",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Title();
}
