using FireRisk.Files.Forms;
using FireRisk.Files.Tables;
using FireRisk.Risk.Inspections;

namespace FireRisk.Files.Schedules;

/// <summary>One circuit at one time. What the file does not say is null.</summary>
internal sealed record ScheduleRow(FormRow Source, DateTimeOffset? Time, CircuitResults Results)
{
    public long Line => Source.Line;

    public string? Building => Source.Building;

    public string? Board => Source.Board;

    public string? Meter => Source.Meter;

    public string? Circuit => Source.Circuit;

    public string? Inspector { get; init; }

    public string? Instrument { get; init; }

    public DateOnly? NextDue { get; init; }

    public string? Calibration { get; init; }
}

/// <summary>Reads a schedule of test results, or any table of insulation tests or loop readings.</summary>
internal static class Schedule
{
    /// <summary>Finds the columns, so that they can be shown even if the rows are then refused.</summary>
    /// <param name="vague">What a resistance is whose heading and unit do not say: <see cref="Entry.R60"/> or a loop.</param>
    public static Form Open(TableFile file, Entry? vague = null) => Form.Open(file, FormKind.Schedule, vague);

    /// <summary>A row for each row of the file, except that a circuit's rows for each test or pair are put together.</summary>
    /// <param name="needsDates">Whether a title's date that is ambiguous is refused, instead of being left out.</param>
    public static List<ScheduleRow> Read(Form form, bool needsDates = false)
    {
        RequireResults(form);
        List<FormRow> rows = FormRows.Read(form);
        UnreadResults.Refuse(form, rows);
        var visits = new Visits(form, rows, needsDates);
        Dictionary<Layout, ResultReader> readers =
            form.Layouts.ToDictionary(layout => layout, layout => new ResultReader(form, layout));
        List<ScheduleRow> read = [];
        FormRow? above = null;
        foreach (FormRow row in rows)
        {
            form.TurnTo(row.Stretch.Sheet);
            if (readers[row.Layout].Read(row) is { } results)
            {
                NameCircuit(form, row, above, results);
                read.Add(visits.Of(row, results));
                above = row;
            }
        }

        form.TurnTo(null);
        form.File.SumUpNotes();
        if (read.Count == 0)
        {
            throw rows.Count == 0
                ? form.File.Error(form.Layouts[0].Line, "there are no readings below the headings.")
                : form.File.Error(rows[0].Line, "neither this row nor any below it holds a whole reading.");
        }

        return SameCircuits.JoinTests(read);
    }

    private static void RequireResults(Form form)
    {
        foreach (Layout layout in form.Layouts)
        {
            form.TurnTo(layout.Sheet);
            bool timed = layout.Results.Any(column => column.Entry!.Settles == Check.Insulation);
            if (timed && !layout.Has(Entry.R60))
            {
                throw form.File.Error(layout.Line,
                    $"there is no column for r60 among the headings {layout.Listed}. Name it with --column r60=HEADING.");
            }
        }

        if (form.Layouts.Any(layout => layout.Results.Count > 0))
        {
            return;
        }

        Layout first = form.Layouts[0];
        FormColumn? vague = first.Columns.FirstOrDefault(column => column.Meaning?.Entry == Entry.Value);
        throw form.File.Error(first.Line, vague is null
            ? $"there is no column for r60 or ohm among the headings {first.Listed}. "
                + "Name it with --column r60=HEADING for insulation, or ohm=HEADING for a loop."
            : $"{vague.Named} could be either kind. Say which with --kind loop or --kind insulation, or --column r60=HEADING.");
    }

    // A circuit is named once above its rows for each test, pair or date.
    private static void NameCircuit(Form form, FormRow row, FormRow? above, CircuitResults results)
    {
        Layout layout = row.Layout;
        if (row.Circuit is not null || !(layout.Has(Entry.Circuit) || layout.Has(Entry.Way)))
        {
            return;
        }

        bool continues =
            layout.Has(Entry.Test) || layout.Has(Entry.Pair) || (row[Entry.Date] is { } date && date != above?[Entry.Date]);
        if (continues && above?.Circuit is not null && PlaceNames.BoardKeyOf(above) == PlaceNames.BoardKeyOf(row))
        {
            form.File.Note(row.Line, "circuit is blank, so the one above is taken.");
            row.Circuit = above.Circuit;
        }
        else if (results.Insulation.Count > 0)
        {
            throw form.File.Error(row.Line, "circuit has no value.");
        }
    }
}
