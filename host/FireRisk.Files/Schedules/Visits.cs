using FireRisk.Files.Forms;
using FireRisk.Files.Measurements;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;
using FireRisk.Risk.Inspections;

namespace FireRisk.Files.Schedules;

/// <summary>
/// When each row was tested, by whom and with what: from its cells, the row above, a title, a footer or the sheet.
/// </summary>
internal sealed class Visits(Form form, List<FormRow> rows, bool needsDates)
{
    private readonly Dictionary<string, DateTimeOffset?> _labelled = [];
    private ScheduleRow? _above;

    public ScheduleRow Of(FormRow row, CircuitResults results)
    {
        ScheduleRow? above = _above?.Source.Stretch.Sheet == row.Stretch.Sheet ? _above : null;
        DateTimeOffset? time = OwnTime(row) ?? TimeAbove(row, above) ?? Labelled(row, Entry.Date) ?? SheetsYear(row);
        if (time?.Year == DateTimeOffset.UnixEpoch.Year && results.Insulation.Count > 0)
        {
            throw form.File.Error(
                row.Line, "the time is not the date of a test. Put each test in one row, as r15, r60 and r600.");
        }

        ScheduleRow? sameVisit = above?.Time == time && above?.Board == row.Board ? above : null;
        return _above = new ScheduleRow(row, time, results)
        {
            Inspector = Text(row, Entry.Inspector) ?? sameVisit?.Inspector,
            Instrument = Text(row, Entry.Instrument) ?? sameVisit?.Instrument,
            NextDue = NextDue(row, time) ?? sameVisit?.NextDue,
            Calibration = row[Entry.Calibration],
        };
    }

    private static string? Text(FormRow row, Entry entry) =>
        (row[entry] ?? row.Label(entry)) is { } text && !NumberText.IsMissing(text) ? HeadingWords.Mended(text) : null;

    private static DateTimeOffset? OwnTime(FormRow row) => row[Entry.Date] is null && row[Entry.Time] is null
        ? null
        : CommonColumns.When(new Row(row.Layout.Table, row.Cells), CommonColumns.Time);

    // In a log, where nothing tells one row from the next, a blank time is a gap.
    private DateTimeOffset? TimeAbove(FormRow row, ScheduleRow? above)
    {
        Layout layout = row.Layout;
        bool dated = layout.Has(Entry.Date) || layout.Has(Entry.Time);
        if (!dated || above?.Time is null || (row.Circuit is null && above.Board == row.Board))
        {
            return null;
        }

        form.File.Note(row.Line, "the date is blank, so the one above is taken.");
        return above.Time;
    }

    private DateOnly? NextDue(FormRow row, DateTimeOffset? tested)
    {
        string? text = row[Entry.NextDue];
        DateTimeOffset? due = Labelled(row, Entry.NextDue);
        if (text is not null && NumberText.Split(text) is { Unit: "year" or "years" or "month" or "months" } interval)
        {
            due = tested?.AddMonths((int)Math.Clamp((interval.With('.') ?? 0) * (interval.Unit[0] == 'y' ? 12 : 1), 0, 1200));
        }
        else if (text is not null
            && (DateText.Split(text) is not null || NumberText.Split(text)?.With('.') is >= 20_000 and < 80_000))
        {
            due = new Row(row.Layout.Table, row.Cells).Time(Entry.NextDue.Column);
        }
        else if (text is not null && !Marks.IsEmpty(text))
        {
            form.File.Note(row.Line, "next_due is left out, as it is not a date.");
        }

        // Midnight in the file's zone is on its own day half a day later, wherever that is.
        return due is { } day ? DateOnly.FromDateTime(day.UtcDateTime.AddHours(12)) : null;
    }

    private DateTimeOffset? Labelled(FormRow row, Entry entry)
    {
        if (row.Label(entry) is not { } text)
        {
            return null;
        }

        if (!_labelled.TryGetValue(text, out DateTimeOffset? time))
        {
            time = _labelled[text] = Parse(text, needed: needsDates && entry == Entry.Date);
        }

        return time;
    }

    private DateTimeOffset? Parse(string text, bool needed)
    {
        if (DateText.Split(text) is not { } date)
        {
            return text.Length == 4 ? StartOfYear(text) : null;
        }

        DateOrder? order = date.Order ?? form.File.Options.DateOrder ?? ProvenOrder();
        if (order is null && (date.Dotted || date.In(DateOrder.Dmy) == date.In(DateOrder.Mdy)))
        {
            order = DateOrder.Dmy;
        }

        if (order is { } known)
        {
            return date.In(known) is { } day ? new DateTimeOffset(day.Date, TimeSpan.Zero) : null;
        }

        string doubt = $"the date {Quoted.Text(text)} is ambiguous: the day or the month may be first. "
            + "Say which with --date-order dmy or mdy.";
        form.File.Note(needed ? throw form.File.Error(null, doubt) : doubt);
        return null;
    }

    private DateOrder? ProvenOrder()
    {
        IEnumerable<string> labels = rows.Select(row => row.Stretch).Distinct().SelectMany(stretch => stretch.Labels.Values);
        DateOrder[] proven = [.. labels.Select(text => DateText.Split(text)?.ProvenOrder()).OfType<DateOrder>().Distinct()];
        return proven is [var only] ? only : null;
    }

    private DateTimeOffset? SheetsYear(FormRow row)
    {
        if (row.Stretch.Sheet is not { } sheet || row.Layout.Has(Entry.Date) || row.Layout.Has(Entry.Time))
        {
            return null;
        }

        if (!_labelled.TryGetValue(sheet, out DateTimeOffset? time))
        {
            time = _labelled[sheet] = DateText.Split(sheet) is null ? StartOfYear(sheet) : Parse(sheet, needed: false);
        }

        return time;
    }

    // The earliest day that it can be: nothing then looks fresher than it is.
    private DateTimeOffset? StartOfYear(string text)
    {
        if (PlaceNames.YearIn(text) is not { } year)
        {
            return null;
        }

        form.File.Note($"{Quoted.Text(text)} gives only a year, so its tests are dated 1 January.");
        return new DateTimeOffset(year, 1, 1, 0, 0, 0, TimeSpan.Zero);
    }
}
