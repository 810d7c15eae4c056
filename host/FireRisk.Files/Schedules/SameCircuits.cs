using FireRisk.Files.Forms;
using FireRisk.Files.Tables;
using FireRisk.Risk.Inspections;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Schedules;

/// <summary>Rows that name the same circuit: which belong together, and which would merge two things into one.</summary>
internal static class SameCircuits
{
    private static readonly Check[] Figures = [Check.Insulation, Check.Zs, Check.Loop, Check.Continuity, Check.Rcd];

    /// <summary>Puts together a circuit's rows for each test, or for each pair of conductors.</summary>
    public static List<ScheduleRow> JoinTests(List<ScheduleRow> rows) =>
        Join(rows, row => row.Source.Layout.Has(Entry.Test) || row.Source.Layout.Has(Entry.Pair));

    /// <summary>One row for each circuit and time. It stops where that would lose what tells two rows apart.</summary>
    /// <param name="keepWorst">The user has said that such rows are about one circuit.</param>
    public static List<ScheduleRow> Merge(Form form, List<ScheduleRow> rows, bool keepWorst)
    {
        if (!keepWorst)
        {
            foreach (IGrouping<string, ScheduleRow> circuit in rows.GroupBy(row => PlaceNames.KeyOf(row.Source)))
            {
                RequireOnePlace(form, circuit);
                foreach (IGrouping<DateTimeOffset?, ScheduleRow> same in circuit.GroupBy(row => row.Time))
                {
                    foreach (ScheduleRow later in same.Skip(1))
                    {
                        RequireOneCircuit(form, same.First(), later);
                    }
                }
            }
        }

        form.TurnTo(null);
        form.File.SumUpNotes();
        return Join(rows, row => !IsLoopReading(row));
    }

    /// <summary>A row of a plain history of loops, which is no inspection.</summary>
    public static bool IsLoopReading(ScheduleRow row) => row.Results is { Loop: not null, Observations: null or [] }
        && !Enum.GetValues<Check>().Any(check => check is not (Check.Loop or Check.Observations) && row.Results.Covers(check));

    private static List<ScheduleRow> Join(List<ScheduleRow> rows, Func<ScheduleRow, bool> joins)
    {
        List<ScheduleRow> joined = [];
        Dictionary<(string, DateTimeOffset?), int> places = [];
        foreach (ScheduleRow row in rows)
        {
            if (joins(row) && (PlaceNames.KeyOf(row.Source), row.Time) is var key && !places.TryAdd(key, joined.Count))
            {
                joined[places[key]] = joined[places[key]] with { Results = joined[places[key]].Results.With(row.Results) };
            }
            else
            {
                joined.Add(row);
            }
        }

        return joined;
    }

    // Whatever their dates, "Flat 1" at two addresses is two boards.
    private static void RequireOnePlace(Form form, IEnumerable<ScheduleRow> circuit)
    {
        ScheduleRow first = circuit.First();
        Layout layout = first.Source.Layout;
        FormColumn[] places = [.. layout.Columns.Where(column => NamesAPlace(column, layout))];
        foreach (ScheduleRow row in circuit.Skip(1))
        {
            if (row.Source.Layout == layout && Array.Find(places, column => Differ(first, row, column)) is { } column)
            {
                throw Stop(form, first, row, $"although {column.Named} differs.",
                    $"Say what that column is, as with --column building={column.Index + 1} or board={column.Index + 1}.");
            }

            if (row.Source.Stretch.Sheet is { } sheet && first.Source.Stretch.Sheet is { } other && sheet != other
                && PlaceNames.IsPlaceName(sheet) && PlaceNames.IsPlaceName(other) && row.Building is null
                && !form.Choices.Names(Entry.Building))
            {
                throw Stop(form, first, row, $"although that is in the sheet {Quoted.Text(other)}.",
                    $"If each sheet is a building, give --column building={ColumnChoices.Sheets}.");
            }
        }
    }

    private static bool NamesAPlace(FormColumn column, Layout layout)
    {
        if (column.Chosen)
        {
            return false;
        }

        Entry? meant = column.Entry ?? column.Meaning?.Entry;
        bool spare = column.Entry is null && (meant == Entry.Building || meant == Entry.Board || meant == Entry.Dwelling);
        return spare || meant == Entry.Reference || (meant == Entry.Address && layout.Has(Entry.Building));
    }

    private static void RequireOneCircuit(Form form, ScheduleRow first, ScheduleRow later)
    {
        Check[] both = [.. Figures.Where(check => first.Results.Covers(check) && later.Results.Covers(check))];
        Layout layout = later.Source.Layout;
        bool copy = first.Source.Cells.Cells.SequenceEqual(later.Source.Cells.Cells);
        if (both.Length == 0 || copy)
        {
            return;
        }

        FormColumn? telling = layout.Columns.FirstOrDefault(column => column is { Entry: null, Chosen: false }
            && first.Source.Layout == layout && Differ(first, later, column) && later.Source.Text(column)!.Any(char.IsLetter));
        if (telling is not null)
        {
            throw Stop(form, first, later, $"although {telling.Named} differs.",
                $"Say what that column is, as with --column circuit={telling.Index + 1} or building={telling.Index + 1}.");
        }

        if (IsLoopReading(first) && IsLoopReading(later))
        {
            return;
        }

        if (later.Circuit is null)
        {
            throw Stop(form, first, later, "as nothing names their circuits.", "Name that column with --column circuit=HEADING.");
        }

        if (both is not [Check.Insulation])
        {
            throw Stop(
                form, first, later, "as both are of one circuit on one date. Rename one, or give a retest its time of day.", "");
        }

        form.TurnTo(later.Source.Stretch.Sheet);
        form.File.Note(later.Line, "this circuit has another insulation test at the same time. The lowest counts.");
    }

    private static bool Differ(ScheduleRow one, ScheduleRow other, FormColumn column) =>
        one.Source.Text(column) is { } first && other.Source.Text(column) is { } second
            && NearNames.Key(first) != NearNames.Key(second);

    private static InputException Stop(Form form, ScheduleRow first, ScheduleRow later, string why, string flags)
    {
        form.TurnTo(later.Source.Stretch.Sheet);
        return form.File.Error(later.Line, $"this row would merge with line {first.Line}, {why}")
            .SettledBy($"{flags} To keep the worst of such rows, give --merge.".TrimStart());
    }
}
