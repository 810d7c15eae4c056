using System.Text.RegularExpressions;
using FireRisk.Files.Tables;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Forms;

/// <summary>
/// Gives each row its building, board and circuit: from its cells, the rows above, a section row, a title or the sheet.
/// </summary>
internal sealed partial class PlaceNames
{
    private readonly Form _form;
    private readonly List<FormRow> _rows;
    private readonly HashSet<string> _sections = [];

    private PlaceNames(Form form, List<FormRow> rows) => (_form, _rows) = (form, rows);

    /// <returns>The section rows that turned out to name places.</returns>
    public static HashSet<string> Give(Form form, List<FormRow> rows)
    {
        var names = new PlaceNames(form, rows);
        names.FromCells();
        names.FromSections();
        names.FromSheets();
        names.TellNamesakesApart();
        return names._sections;
    }

    /// <summary>Alike for rows about one circuit.</summary>
    public static string KeyOf(FormRow row) => $"{BoardKeyOf(row)}\n{row.Circuit}".ToUpperInvariant();

    public static string BoardKeyOf(FormRow row) => $"{row.Building}\n{row.Board}\n{row.Meter}".ToUpperInvariant();

    /// <summary>The year in a name such as "EICR 2021".</summary>
    public static int? YearIn(string? text) =>
        Year().Match(text ?? "") is { Success: true } year ? int.Parse(year.ValueSpan, provider: null) : null;

    // An export puts an apostrophe before a name that a spreadsheet would run. A narrow cell breaks a name into lines.
    public static string? Name(string? text) => text switch
    {
        ['\'', '=' or '+' or '-' or '@', ..] => text[1..],
        not null when text.Contains('\n') => HeadingWords.Mended(text),
        _ => text,
    };

    private static string? Joined(string? dwelling, string? board)
    {
        if (dwelling is not null && char.IsAsciiDigit(dwelling[0]))
        {
            dwelling = $"Flat {dwelling}";
        }

        return dwelling is null || board is null || Names.Same(dwelling, board) ? dwelling ?? board : $"{dwelling} {board}";
    }

    private void FromCells()
    {
        FormRow? above = null;
        Dictionary<Entry, string> last = [];
        foreach (FormRow row in _rows)
        {
            _form.TurnTo(row.Stretch.Sheet);
            if (above is not null && (above.Stretch.Sheet != row.Stretch.Sheet || above.Stretch.Section != row.Stretch.Section))
            {
                last.Remove(Entry.Board);
            }

            Entry building = row.Layout.Has(Entry.Building) ? Entry.Building : Entry.Address;
            row.Building = GivenOnce(row, building, last) ?? Labelled(row, Entry.Building) ?? Labelled(row, Entry.Address);
            if (above is not null && !Names.Same(above.Building, row.Building))
            {
                Array.ForEach([Entry.Dwelling, Entry.Board, Entry.Meter], entry => last.Remove(entry));
            }

            string? dwelling = GivenOnce(row, Entry.Dwelling, last) ?? Labelled(row, Entry.Dwelling);
            row.Board = Joined(dwelling, GivenOnce(row, Entry.Board, last) ?? Labelled(row, Entry.Board));
            row.Meter = row.Layout.Has(Entry.Board) ? Name(row[Entry.Meter]) : GivenOnce(row, Entry.Meter, last);
            row.Circuit = Name(row[Entry.Circuit] ?? row[Entry.Way]);
            above = row;
        }
    }

    private string? Labelled(FormRow row, Entry entry) =>
        _form.Choices.DoesWithout(entry == Entry.Address ? Entry.Building : entry) ? null : Name(row.Label(entry));

    private string? GivenOnce(FormRow row, Entry entry, Dictionary<Entry, string> last)
    {
        if (Name(row[entry]) is { } own)
        {
            return last[entry] = own;
        }

        // A building's own boards are in no flat.
        bool standsAlone = entry == Entry.Dwelling && row[Entry.Board] is not null;
        if (standsAlone)
        {
            last.Remove(entry);
        }

        if (!row.Layout.Has(entry) || !last.TryGetValue(entry, out string? given))
        {
            return null;
        }

        _form.File.Note(row.Line, $"{entry.Name} is blank, so the one above is taken.");
        return given;
    }

    // A row of one cell names a place if it reads like one, or if without it the same circuit would come twice.
    private void FromSections()
    {
        FormRow[] sectioned = [.. _rows.Where(row => row.Stretch.Section is not null)];
        if (sectioned.Length == 0)
        {
            return;
        }

        bool clash = _rows.GroupBy(KeyOf).Any(same => same.DistinctBy(row => row.Stretch.Section, Names.Comparer).Count() > 1);
        bool several = sectioned.DistinctBy(row => row.Stretch.Section).Count() > 1;
        bool inTable = _form.Pages[0].Page.Rows is [var top, ..] && top.Line < _rows[0].Line;
        foreach (IGrouping<Stretch, FormRow> stretch in sectioned.GroupBy(row => row.Stretch))
        {
            string section = Name(stretch.Key.Section)!;
            FormRow first = stretch.First();
            bool hasBoard = (first.Board ?? first.Meter) is not null, boardColumn = first.Layout.Has(Entry.Board);
            bool named = several || inTable || first != _rows[0];
            bool board = !hasBoard && (clash || boardColumn || (named && FormRows.LooksLikeBoard(section)))
                && (boardColumn || !FormRows.LooksLikeBuilding(section)) && !_form.Choices.DoesWithout(Entry.Board);
            bool building = !board && first.Building is null && !_form.Choices.DoesWithout(Entry.Building)
                && (clash || (hasBoard && inTable) || (named && FormRows.LooksLikeBuilding(section)));
            if (!board && !building)
            {
                continue;
            }

            _sections.Add(stretch.Key.Section!);
            _form.File.Note(
                $"the row {Quoted.Text(section)} is read as the {(board ? "board" : "building")} of the rows below it.");
            foreach (FormRow row in stretch)
            {
                row.Board ??= board ? section : null;
                row.Building ??= building ? section : null;
            }
        }
    }

    private void FromSheets()
    {
        bool buildings = _form.Choices.Says(Entry.Building, ColumnChoices.Sheets);
        bool boards = _form.Choices.Says(Entry.Board, ColumnChoices.Sheets);
        foreach (var sheet in _rows.GroupBy(row => row.Stretch.Sheet).Where(sheet => sheet.Key is not null))
        {
            bool telling = _form.HasSeveralSheets && IsPlaceName(sheet.Key!) && !_form.Choices.Names(Entry.Board);
            bool board = boards || (telling && !buildings && sheet.All(row => (row.Board ?? row.Meter) is null));
            if (board && !boards)
            {
                _form.File.Note(
                    $"the sheet {Quoted.Text(sheet.Key!)} is read as a board. If it is none, give --column board=none.");
            }

            foreach (FormRow row in sheet)
            {
                row.Building = buildings ? sheet.Key!.Trim() : row.Building;
                row.Board = board ? sheet.Key!.Trim() : row.Board;
            }
        }
    }

    /// <summary>Whether a sheet's name says more than when it was filled in, or which page it is.</summary>
    public static bool IsPlaceName(string sheet) => YearIn(sheet) is null && !PlainSheet().IsMatch(sheet.Trim());

    // Two ways of a board are often both called "Lights".
    private void TellNamesakesApart()
    {
        IEnumerable<IGrouping<string, FormRow>> named =
            _rows.Where(row => row[Entry.Way] is not null && row[Entry.Circuit] is not null).GroupBy(KeyOf);
        foreach (IGrouping<string, FormRow> same in named.Where(same => same.GroupBy(Visit).Any(HasSeveralWays)))
        {
            foreach (FormRow row in same)
            {
                _form.TurnTo(row.Stretch.Sheet);
                _form.File.Note(row.Line, "several ways have this name, so each gets its number too.");
                row.Circuit = $"{row.Circuit} ({row[Entry.Way]})";
            }
        }

        static (string?, string?, string?) Visit(FormRow row) =>
            (row.Stretch.Sheet, row[Entry.Date] ?? row.Label(Entry.Date), row[Entry.Time]);

        // With a row for each test, the number is the row's.
        static bool HasSeveralWays(IEnumerable<FormRow> rows) =>
            rows.Where(row => !row.Layout.Has(Entry.Test) && !row.Layout.Has(Entry.Pair)
                && row.Layout.Results.Any(column => column.Entry != Entry.Code)
                || !row.Layout.Results.Any())
                .DistinctBy(row => row[Entry.Way]).Count() > 1;
    }

    [GeneratedRegex("(?<![0-9])(?:19[89]|20[0-9])[0-9](?![0-9])")]
    private static partial Regex Year();

    [GeneratedRegex(
        @"^(?:sheet|page|tab\w*|blatt|seite|лист|стр\w*|tests?|(?:test )?results|schedule|data|observations|register"
            + @"|cont\w*)?[ ._(-]*[0-9]*\)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PlainSheet();
}
