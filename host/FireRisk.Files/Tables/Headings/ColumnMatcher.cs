namespace FireRisk.Files.Tables.Headings;

/// <summary>Where a wanted column is in the file.</summary>
/// <param name="Rival">Another heading that names it as plainly, if there is one.</param>
internal sealed record Placement(Column Column, int Index, Heading Heading, Fit Fit, Placement? Rival = null);

/// <summary>Gives each wanted column the heading that names it best, and each heading to one column at most.</summary>
internal sealed class ColumnMatcher
{
    private readonly Dictionary<Column, Dictionary<string, int>> _names = [];
    private readonly Dictionary<Column, string> _asked = [];

    public ColumnMatcher(TableFile file, IReadOnlyList<Column> columns)
    {
        Columns = columns;
        foreach (Column column in columns)
        {
            _names[column] = column.Synonyms.Split(' ', StringSplitOptions.RemoveEmptyEntries).Prepend(column.Name)
                .Select(Heading.Plain).Distinct().Index().ToDictionary(name => name.Item, name => name.Index);
        }

        foreach ((string name, string heading) in file.Options.Columns)
        {
            _asked[Named(file, columns, name, "--column")] = heading.Trim();
        }

        Required = [.. columns.Where(column =>
            _asked.TryGetValue(column, out string? heading) ? !IsNone(heading) : !column.Optional)];
    }

    public IReadOnlyList<Column> Columns { get; }

    public IReadOnlyList<Column> Required { get; }

    /// <summary>Whether the user gave every required column by its number, so that the file needs no headings.</summary>
    public bool AllNumbered => Required.Count > 0 && Required.All(column => int.TryParse(Asked(column), out _));

    public string? Asked(Column column) => _asked.GetValueOrDefault(column);

    public static Column Named(TableFile file, IReadOnlyList<Column> columns, string name, string option) =>
        columns.FirstOrDefault(column => column.Name == name)
        ?? columns.FirstOrDefault(column => Heading.Plain(column.Name) == Heading.Plain(name))
        ?? throw file.Error(null, $"{option} names \"{name}\", but the columns that are read here are " +
            $"{string.Join(", ", columns.Select(column => column.Name))}.");

    public List<Placement> Match(IEnumerable<string> texts)
    {
        Heading[] headings = [.. texts.Select(text => new Heading(text))];
        Placement[] candidates = [.. Columns.SelectMany(column => Candidates(column, headings))];

        // "R60/R15" holds the names of two columns and is neither.
        candidates =
        [
            .. candidates
                .Where(one => one.Fit.Strangers == 0 || !candidates.Any(other =>
                    other.Index == one.Index && other.Column != one.Column && other.Column.Quantity == one.Column.Quantity
                    && other.Column.Kind == ColumnKind.Number && other.Fit.Strangers <= one.Fit.Strangers))
                .OrderBy(one => one.Fit.Strangers).ThenBy(one => one.Fit.Rank).ThenBy(one => one.Column.Optional),
        ];

        List<Placement> placed = [];
        foreach (Placement candidate in candidates)
        {
            if (!placed.Any(taken => taken.Column == candidate.Column || taken.Index == candidate.Index))
            {
                placed.Add(candidate);
            }
        }

        return placed.ConvertAll(chosen => chosen with
        {
            Rival = candidates.FirstOrDefault(other => other.Column == chosen.Column
                && other.Fit.Strangers == chosen.Fit.Strangers && placed.All(taken => taken.Index != other.Index)),
        });
    }

    private IEnumerable<Placement> Candidates(Column column, Heading[] headings)
    {
        if (Asked(column) is not { } asked)
        {
            return headings.Select((heading, index) => heading.FitTo(column, _names[column]) is { } fit
                ? new Placement(column, index, heading, fit)
                : null).OfType<Placement>();
        }

        IEnumerable<int> all = Enumerable.Range(0, IsNone(asked) ? 0 : headings.Length);
        IEnumerable<int>[] ways =
        [
            all.Where(i => headings[i].Text == asked && !AllNumbered),
            all.Where(i => int.TryParse(asked, out int number) && i == number - 1),
            all.Where(i => Heading.Plain(headings[i].Text) == Heading.Plain(asked)),
            all.Where(i => Heading.Plain(headings[i].Text.Split('(', '[', ',')[0]) == Heading.Plain(asked)),
        ];
        return (ways.FirstOrDefault(way => way.Any()) ?? []).Select(i => new Placement(column, i, headings[i], new Fit(
            0, -1, headings[i].FitTo(column, _names[column]) is { } fit ? fit.Unit : headings[i].UnitOf(column.Quantity))));
    }

    private static bool IsNone(string heading) => heading.Equals("none", StringComparison.OrdinalIgnoreCase);
}
