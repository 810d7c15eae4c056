using System.Globalization;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Headings;

namespace FireRisk.Files.Forms;

/// <summary>What the user has said that columns are: each an entry's name, and a heading or a column's number.</summary>
internal sealed class ColumnChoices
{
    /// <summary>In place of a heading: the names of a workbook's sheets.</summary>
    public const string Sheets = "sheet";

    private const string None = "none";

    private readonly TableFile _file;
    private readonly List<(Entry Entry, string Heading)> _choices = [];
    private readonly HashSet<(Entry, string)> _found = [];

    public ColumnChoices(TableFile file, FormKind kind)
    {
        _file = file;
        Entry[] entries = [.. Entry.Of(kind)];
        foreach ((string name, string heading) in file.Options.ColumnChoices)
        {
            Column named = ColumnMatcher.Named(file, [.. entries.Select(entry => entry.Column)], name, "--column");
            _choices.Add((entries.First(entry => entry.Column == named), heading.Trim()));
        }
    }

    public bool Names(Entry entry) => _choices.Any(choice => choice.Entry == entry);

    public bool Says(Entry entry, string word) =>
        _choices.Any(choice => choice.Entry == entry && choice.Heading.Equals(word, StringComparison.OrdinalIgnoreCase));

    public bool DoesWithout(Entry entry) => Says(entry, None);

    /// <summary>The entry that was chosen for this very heading.</summary>
    public Entry? Of(string heading) => _choices.Find(choice => Same(choice.Heading, heading)).Entry;

    /// <summary>For each column that was chosen, its entry.</summary>
    public Dictionary<int, Entry> Place(IReadOnlyList<string> headings)
    {
        Dictionary<int, Entry> placed = [];
        IEnumerable<int> all = Enumerable.Range(0, headings.Count);
        foreach ((Entry entry, string asked) in _choices)
        {
            IEnumerable<int>[] ways =
            [
                all.Where(i => (i + 1).ToString(CultureInfo.InvariantCulture) == asked),
                all.Where(i => headings[i] == asked),
                all.Where(i => Same(headings[i], asked)),
                all.Where(i => Same(headings[i].Split('(', '[', ',')[0], asked)),
                all.Where(i => HeadingWords.PairIn(headings[i]) is { } pair && Same(pair, asked)),
            ];
            foreach (int index in ways.FirstOrDefault(way => way.Any()) ?? [])
            {
                placed[index] = entry;
                _found.Add((entry, asked));
            }
        }

        return placed;
    }

    /// <summary>Refuses a choice that fitted no page.</summary>
    public void RequireAllFound(long? line, string headings)
    {
        foreach ((Entry entry, string asked) in _choices.Where(choice => !_found.Contains(choice)))
        {
            if (!DoesWithout(entry) && !Says(entry, Sheets))
            {
                throw _file.Error(line, $"there is no column for {asked} among the headings {headings}. "
                    + $"Name it with --column {entry.Name}=HEADING, or give its number.");
            }
        }
    }

    private static bool Same(string one, string other) =>
        Heading.Plain(one) is { Length: > 0 } plain && plain == Heading.Plain(other);
}
