using FireRisk.Files.Tables.Cells;
using FireRisk.Files.Tables.Sources;
using FireRisk.Risk.Inspections;

namespace FireRisk.Files.Forms;

/// <summary>Decides what each column is: by the user's choice, its heading, the heading above that, and its cells.</summary>
internal static class ColumnMeanings
{
    /// <param name="vague">What a resistance with no unit is, if the user has said.</param>
    public static void Decide(IReadOnlyList<FormColumn> columns, FormKind kind, ColumnChoices choices, Entry? vague)
    {
        foreach (FormColumn column in columns)
        {
            ByHeading(column);
        }

        foreach (FormColumn column in columns)
        {
            bool unique = column.Heading.Length > 0 && columns.Count(other => other.Heading == column.Heading) == 1;
            column.Key = unique && !int.TryParse(column.Heading, out _) ? column.Heading : $"{column.Index + 1}";
            column.Entry = kind == FormKind.Schedule
                ? CellEvidence.InSchedule(column, columns, vague)
                : CellEvidence.InRegister(column);
        }

        // Choosing one of several that would be read puts it before the others. Choosing an unread one adds it to them.
        HashSet<Entry> preferred = [];
        foreach ((int index, Entry entry) in choices.Place([.. columns.Select(column => column.Heading)]))
        {
            if (entry.IsResult && (columns[index].Entry == entry || entry == Entry.Loop))
            {
                preferred.Add(entry);
            }

            (columns[index].Entry, columns[index].Chosen) = (entry, true);
        }

        foreach (FormColumn column in columns.Where(column => column is { Chosen: false, Entry: not null }))
        {
            // A pair of conductors is read whatever else was chosen: it may hold the failure.
            bool yields = preferred.Contains(column.Entry!) && HeadingWords.PairIn(column.Heading) is null;
            if (yields || !column.Entry!.IsIn(kind) || choices.DoesWithout(column.Entry))
            {
                column.Entry = Entry.Ignored;
            }
        }

        ColumnRivals.ChooseNames(columns, choices);
        ColumnRivals.NamePairs([.. columns.Where(column => column.Entry?.Settles == Check.Insulation)]);
    }

    /// <summary>What a test that is named in its own row is, such as "Loop L-PE Ω".</summary>
    public static Entry? OfTest(string text)
    {
        Entry? entry = Vocabulary.Of(HeadingWords.Of(text))?.Entry;
        if (entry == Entry.Value)
        {
            return HeadingWords.ScaleOf(text) == OhmScale.High ? Entry.R60 : null;
        }

        return entry == Entry.Rcd ? Entry.RcdMs : entry;
    }

    private static void ByHeading(FormColumn column)
    {
        ColumnHeading above = column.Above;
        Meaning? meaning = Of(above.Text) ?? Of(above.Text.Replace("-", ""));

        // Under "Circuit", both "No." and "Description" stand for themselves.
        if (above.Own.Length > 1 && meaning is null or { Weak: true } && Of(above.Own[^1]) is { Weak: false } last)
        {
            meaning = last;
        }

        foreach (string wider in meaning is null or { Weak: true } ? above.Spanning : [])
        {
            string joined = HeadingWords.Mended($"{wider} {above.Text}");
            if (Of(joined) is { } together && Explains(together, meaning, column))
            {
                (meaning, column.Heading) = (together, joined);
                if (!together.Weak)
                {
                    break;
                }
            }
        }

        (column.Meaning, column.Entry) = (meaning, meaning?.Entry);

        // Whatever else its words suggest, only insulation is in megaohms.
        if (column.Entry is { Settles: not Check.Insulation } other && other != Entry.Ignored
            && HeadingWords.ScaleOf(above.Text) == OhmScale.High)
        {
            column.Entry = Entry.Value;
        }
    }

    private static Meaning? Of(string text) => Vocabulary.Of(HeadingWords.Of(text));

    // The heading to the left may have ended before this column, so it must suit the cells. It never hides a result.
    private static bool Explains(Meaning together, Meaning? alone, FormColumn column)
    {
        Entry entry = together.Entry;
        OhmScale scale = HeadingWords.ScaleOf(column.Above.Text);
        if (entry.Column.Quantity is { } quantity && entry != Entry.Date && entry != Entry.Time && entry != Entry.NextDue)
        {
            bool otherUnit =
                scale is OhmScale.High or OhmScale.Low && (scale == OhmScale.High) != (quantity == Quantity.Megaohms);
            otherUnit |= quantity == Quantity.Ohms && alone?.Entry == Entry.Value && CellEvidence.LooksLikeInsulation(column);
            bool ownMeaning = alone is not null && alone.Entry != Entry.Value && alone.Entry != Entry.Time;
            return !otherUnit && !ownMeaning && (entry.IsResult || alone is null) && column.Mostly(IsFigureOrMark);
        }

        if (entry == Entry.Value)
        {
            return alone is null || (alone.Entry == Entry.Value && scale == OhmScale.None);
        }

        Entry[] equipment =
            [Entry.RcdType, Entry.RcdMilliAmps, Entry.Mm2, Entry.EarthMm2, Entry.Amps, Entry.Device, Entry.Ignored];
        return equipment.Contains(entry) && alone?.Entry != Entry.Value && (alone is not null || entry != Entry.Ignored);
    }

    private static bool IsFigureOrMark(string text) =>
        HeadingFinder.IsValue(new Cell(text)) || Marks.IsFail(text) || Marks.IsPass(text);
}
