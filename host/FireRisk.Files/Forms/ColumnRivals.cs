using System.Text.RegularExpressions;

namespace FireRisk.Files.Forms;

/// <summary>Decides between columns that mean the same.</summary>
internal static partial class ColumnRivals
{
    public static void ChooseNames(IReadOnlyList<FormColumn> columns, ColumnChoices choices)
    {
        FormColumn[] Of(Entry entry) => [.. columns.Where(column => column.Entry == entry).OrderBy(column => column.Rank)];

        // "Circuit" beside "Description" holds numbers.
        if (Of(Entry.Circuit) is [{ Chosen: false } first, { Weak: false } or { Above.Text: "Name" }, ..]
            && first.Mostly(text => WayNumber().IsMatch(Tables.Cells.Quantity.Fold(text))))
        {
            first.Entry = Entry.Way;
        }

        // In a plain history of loops, "name" or "location" tells the meters apart.
        bool loopsOnly =
            columns.All(column => column.Entry is not { IsResult: true } result || result == Entry.Loop || result == Entry.Zs);
        if (loopsOnly && columns.Any(column => column.Entry is { IsResult: true })
            && Of(Entry.Board).Length + Of(Entry.Meter).Length == 0
            && !choices.Names(Entry.Meter) && Array.Find(Of(Entry.Circuit), column => column is { Weak: true, Chosen: false }
                && HeadingWords.Of(column.Heading) is "name" or "id" or "location") is { } name)
        {
            name.Entry = Entry.Meter;
        }

        // A cable's type, or a room, names a circuit only if nothing else does. Several circuits share one.
        if (Of(Entry.Way).Length > 0 && Of(Entry.Circuit) is [{ Weak: true, Chosen: false } loose, ..]
            && loose.Cells.Any(CableType().IsMatch))
        {
            loose.Entry = Entry.Ignored;
        }

        // Results that are still vague are settled later, each by itself.
        Entry? vague = Of(Entry.Test).Length == 0 ? Entry.Value : null;
        IEnumerable<FormColumn> single = columns.Where(column => column.Entry is { Repeats: false } entry && entry != vague);
        foreach (IGrouping<Entry?, FormColumn> same in single.GroupBy(column => column.Entry))
        {
            foreach (FormColumn spare in same.OrderBy(column => (column.Rank, column.Heading.Length)).Skip(1))
            {
                spare.Entry = null;
            }
        }
    }

    public static void NamePairs(FormColumn[] insulation)
    {
        foreach (FormColumn column in insulation)
        {
            column.Pair = HeadingWords.PairIn(column.Heading);
        }

        // Such as "without load" and "with load", or one pair at two voltages.
        foreach (var same in insulation.GroupBy(column => (column.Entry, column.Pair)).Where(same => same.Count() > 1).ToArray())
        {
            foreach (FormColumn column in same)
            {
                column.Pair = column.Key == column.Heading ? column.Heading : $"column {column.Key}";
            }
        }

        if (insulation.Where(column => column.Entry == Entry.R60).ToArray() is [{ } only])
        {
            Array.ForEach(insulation, column => column.Pair ??= only.Pair);
        }
    }

    [GeneratedRegex(@"^\p{L}{0,3}[ .-]?[0-9]+(?:[ ./-]?(?:L?[0-9]+|\p{L}{1,2}))*$")]
    private static partial Regex WayNumber();

    [GeneratedRegex(@"T ?[&+] ?E|NYM|SWA|PVC|ВВГ|mm|[0-9] ?[xх×] ?[0-9]")]
    private static partial Regex CableType();
}
