using System.Text.RegularExpressions;
using FireRisk.Files.Tables.Cells;

namespace FireRisk.Files.Tables.Headings;

/// <summary>Finds the unit of a column's bare numbers: in an option, the heading, or a title above the table.</summary>
internal sealed partial class ColumnUnits(TableFile file, IReadOnlyList<Column> columns, Header header)
{
    /// <summary>Null where nothing says.</summary>
    public Unit? Of(Placement placed)
    {
        (Column column, long? line) = (placed.Column, header.Rows.LastOrDefault()?.Line);
        if (Asked(column) is { } asked)
        {
            return asked;
        }

        if (column.Quantity is not { } quantity)
        {
            return null;
        }

        string? spelling = quantity.IsResistance
            ? placed.Heading.OddOhms ?? placed.Fit.Unit ?? InTitles(column, quantity)
            : placed.Fit.Unit;
        return spelling is null ? null : Parse(file, line, column, spelling);
    }

    /// <summary>The column that holds a unit for each row, as some testers write it; otherwise -1.</summary>
    public int UnitColumnOf(Placement placed)
    {
        int[] units = [.. header.Texts.Index().Where(text => UnitHeading().IsMatch(text.Item)).Select(text => text.Index)];
        bool unnamedNext = header.Texts.ElementAtOrDefault(placed.Index + 1) is null or "";
        return placed.Column.Quantity is not { IsResistance: true } ? -1
            : units.Contains(placed.Index + 1) || (unnamedNext && units.Length == 0) ? placed.Index + 1
            : units is [int only] ? only
            : -1;
    }

    public static Unit Parse(
        TableFile file, long? line, Column column, string spelling) => column.Quantity!.Parse(spelling) switch
        {
            null => throw file.Error(
                line, $"{Quoted.Text(spelling)} is not a unit of {column.Name}, such as {column.Quantity.Examples}."),
            { CaseInDoubt: true } => throw file.Error(line,
                $"the unit {Quoted.Text(spelling)} of {column.Name} may mean milli or mega. " +
                $"Write it in full or, for a heading, say which with --unit {column.Name}=UNIT ({column.Quantity.Examples})."),
            Unit unit => unit,
        };

    private Unit? Asked(Column column)
    {
        foreach ((string name, string spelling) in file.Options.Units.OrderBy(option => option.Key.Length == 0))
        {
            Column[] meant = name.Length == 0 ? [.. columns] : [ColumnMatcher.Named(file, columns, name, "--unit")];
            if (meant.All(one => one.Quantity?.Parse(spelling) is null))
            {
                throw file.Error(null, $"--unit {Quoted.Text(spelling)} does not suit " + (meant is [{ } one]
                    ? $"{one.Name}, which takes {one.Quantity?.Examples ?? "no unit"}."
                    : "any column that is read here."));
            }

            if (meant.Any(one => one.Name == column.Name) && column.Quantity?.Parse(spelling) is { } unit)
            {
                return unit;
            }
        }

        return null;
    }

    // "All values in kΩ" says the unit. "Limit: 1 MΩ" does not.
    private string? InTitles(Column column, Quantity quantity)
    {
        string[] spellings =
        [
            .. header.Titles.SelectMany(row => row.Cells.Where((_, i) => !HeadingSearch.IsData(row[i - 1])))
                .SelectMany(cell => UnitInTitle().Matches(Quantity.Fold(cell.Text))).Select(match => match.Value)
                .Where(word => quantity.Parse(word) is not null).DistinctBy(quantity.Parse),
        ];
        if (spellings is [string only])
        {
            file.Note($"{column.Name} is read in {only}, as the title says. Change that with --unit {column.Name}=UNIT.");
        }

        return spellings.Length > 1
            ? throw file.Error(header.LastLine,
                $"{column.Name} has no unit, and the title mentions {string.Join(" and ", spellings)}. " +
                "Say which with --unit.")
            : spellings.FirstOrDefault();
    }

    [GeneratedRegex(@"^(?:.*[\s_])?(?:units?|uom|einheit|ед\.?\s*изм\.?|единицы?)(?:[\s_]*[0-9]+)?$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitHeading();

    [GeneratedRegex(@"(?<![0-9]\s?)\b\p{L}{1,5}(?:Ω|ohms?|Ом)\b|(?<=\bin |[(\[])(?:Ω|ohms?|Ом)\b", RegexOptions.IgnoreCase)]
    private static partial Regex UnitInTitle();
}
