using FireRisk.Files.Forms;
using FireRisk.Files.Measurements;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;
using FireRisk.Files.Tables.Headings;
using FireRisk.Files.Tables.Sources;
using FireRisk.Risk.Inspections;

namespace FireRisk.Files.Schedules;

/// <summary>Reads the results in the rows of one layout.</summary>
internal sealed class ResultReader(Form form, Layout layout)
{
    private readonly FormColumn[] _remarks = [.. layout.Columns.Where(column => column.Entry == Entry.Remarks)];
    private readonly Dictionary<string, (Entry? Entry, NumberReader? Numbers)> _tests = [];
    private readonly bool _onlyLoops = layout.Results.All(column => column.Entry == Entry.Loop);

    // A blank under "Notes" in a sheet of one test must not close a C1.
    private readonly bool _asksForObservations =
        layout.Has(Entry.Code) || layout.Results.DistinctBy(column => column.Entry!.Settles).Count() > 2;

    /// <summary>Null, with a note, for a row that says nothing of a circuit.</summary>
    public CircuitResults? Read(FormRow row)
    {
        var found = new FoundResults(form.File, row.Line, _onlyLoops);
        foreach (FormColumn column in layout.Results.Where(column => column.Entry != Entry.Code))
        {
            if (column.Entry == Entry.Value)
            {
                ReadNamedTest(row, column, found);
            }
            else
            {
                Take(row, column, column.Entry!, Numbers(column), column.Pair ?? row[Entry.Pair], found);
            }
        }

        string remarks = _remarks.Length == 0 ? "" : HeadingWords.Mended(
            string.Join("; ", _remarks.Select(row.Text).Where(each => each is not null && !Marks.IsEmpty(each))));
        var cells = new Row(layout.Table, row.Cells);
        CircuitResults results = Equipment.Describe(row, found.Results()) with
        {
            Observations = Observations(row, remarks),
            Remarks = remarks.Length > 0 ? remarks : null,
            Celsius = row[Entry.Celsius] is { } celsius && !Marks.IsEmpty(celsius) ? CommonColumns.Temperature(cells) : null,
            MaxZs = row[Entry.MaxZs] is { } most && NumberText.Split(most) is { IsNumber: true }
                && cells.Bounded(Entry.MaxZs.Column) is { Value: > 0 } stated ? stated.Value : null,
        };
        bool untestedCircuit = row.Circuit is not null && (found.Skipped || results.Device is not null);
        if (found.Any || untestedCircuit || results.Observations is [_, ..] || SaysAllIsWell(row))
        {
            return results;
        }

        form.File.Note(row.Line, "left out, as it holds no result: it is not judged.");
        return null;
    }

    // ">299/0.4" is two pairs of conductors in one cell.
    private static IEnumerable<GridRow> EachPart(GridRow row, int index)
    {
        string[] parts = row[index].Text.Split('/', StringSplitOptions.TrimEntries);
        return parts.Length == 1 || !parts.All(part => NumberText.Split(part) is { Unit: "" })
            ? [row]
            : parts.Select(part => row with { Cells = [.. row.Cells[..index], new Cell(part), .. row.Cells[(index + 1)..]] });
    }

    private static bool SaysAllIsWell(FormRow row) =>
        row[Entry.Code] is { } code && (Marks.IsPass(code) || code.Equals("none", StringComparison.OrdinalIgnoreCase));

    private NumberReader? Numbers(FormColumn column) => layout.Table.Find(column.Reader ?? column.Entry!.Column)?.Numbers;

    private void ReadNamedTest(FormRow row, FormColumn column, FoundResults found)
    {
        if (row.Text(column) is not { } value || (Marks.IsEmpty(value) && !Marks.IsSkipped(value)))
        {
            return;
        }

        string unit = row[Entry.Unit] ?? NumberText.Split(value)?.Unit ?? "";
        string named = $"{row[Entry.Test]} {row[Entry.Pair]} ({unit})";
        if (!_tests.TryGetValue(named, out (Entry? Entry, NumberReader? Numbers) test))
        {
            Entry? entry = ColumnMeanings.OfTest(named);
            test = _tests[named] = (entry, entry?.Column.Quantity is null ? null : NumbersOf(row, column, entry, named));
        }

        if (test.Entry is { Settles: not null } result && result != Entry.Code)
        {
            Take(row, column, result, test.Numbers, row[Entry.Pair] ?? HeadingWords.PairIn(named), found);
        }
        else if (test.Entry is null || Marks.IsFail(value))
        {
            throw form.File.Error(row.Line, $"the test {Quoted.Text(row[Entry.Test] ?? "")} is not known. "
                + "Call it insulation, Zs, loop, R1+R2, continuity, RCD or polarity, or take the row out.");
        }
    }

    private NumberReader NumbersOf(FormRow row, FormColumn column, Entry entry, string named)
    {
        string? spelling = row[Entry.Unit] ?? Layout.UnitIn(named, entry) ?? Layout.UnitIn(column.Heading, entry);
        Unit? unit = spelling is null || !entry.IsResult ? null : ColumnUnits.Parse(form.File, row.Line, entry.Column, spelling);
        return new NumberReader(layout.Table, new Placement(entry.Column, column.Index, new Heading(named), default), unit, -1);
    }

    private void Take(FormRow row, FormColumn column, Entry entry, NumberReader? numbers, string? pair, FoundResults found)
    {
        string text = row.Cells[column.Index].Text;
        Check check = entry.Settles!.Value;
        bool figure = numbers is not null && text.Any(char.IsDigit);
        if (!figure && MarkIn(text, column, numbers is null) is { } passed)
        {
            found.Mark(check, passed);
        }
        else if (!figure && Marks.IsEmpty(text))
        {
            found.Lack(check, Marks.IsSkipped(text));
        }
        else if (numbers is not null)
        {
            foreach (GridRow cells in check == Check.Insulation ? EachPart(row.Cells, column.Index) : [row.Cells])
            {
                found.Figure(entry, pair, numbers.Read(cells)!.Value, text);
            }
        }
        else if (entry == Entry.Overall)
        {
            form.File.Note(row.Line, $"{column.Named} says neither pass nor fail, and is left out.");
        }
        else
        {
            throw form.File.Error(row.Line, $"{entry.Name} {Quoted.Text(text)} is neither a pass nor a fail.");
        }
    }

    private static bool? MarkIn(string text, FormColumn column, bool takesYesOrNo)
    {
        if (text.Length == 0)
        {
            return null;
        }

        if (Marks.IsFail(text) || text is "F")
        {
            // "Open" is also the state of a job.
            return column.Entry == Entry.Overall && text.Equals("open", StringComparison.OrdinalIgnoreCase) ? null : false;
        }

        // German forms tick a box with a cross. Beside ticks, and in English, it is a failure.
        if (Marks.IsCross(text))
        {
            bool german = column.Heading.Contains("ät", StringComparison.Ordinal)
                || column.Heading.Contains("rüf", StringComparison.Ordinal)
                || HeadingWords.Of(column.Heading) is "i o" || column.Heading.Contains("Durchg", StringComparison.Ordinal);
            return german && !column.Cells.Any(Marks.IsPass);
        }

        if (Marks.IsPass(text))
        {
            return true;
        }

        return takesYesOrNo || Marks.YesOrNo(text) == true || column.Entry == Entry.Continuity ? Marks.YesOrNo(text) : null;
    }

    private Observation[]? Observations(FormRow row, string text)
    {
        if (_remarks.Length == 0 && !layout.Has(Entry.Code))
        {
            return null;
        }

        List<ObservationCode> codes = [.. Marks.CodesIn(text)];
        foreach (string cell in layout.Results.Where(column => column.Entry == Entry.Code).Select(row.Text).OfType<string>())
        {
            ObservationCode[] stated = [.. Marks.CodesIn(cell is "1" or "2" or "3" ? $"C{cell}" : cell.ToUpperInvariant())];
            codes.AddRange(stated.Length > 0 || Marks.IsEmpty(cell) || Marks.IsPass(cell)
                ? stated
                : throw form.File.Error(row.Line, $"code {Quoted.Text(cell)} is none of C1, C2, C3 and FI."));
        }

        // A remark that says only "failed" has to be looked into.
        if (codes.Count == 0 && Marks.IsFail(text))
        {
            codes.Add(ObservationCode.FI);
        }

        if (codes.Count == 0)
        {
            return _asksForObservations ? [] : null;
        }

        return [.. codes.Distinct().Select(code => new Observation(code, text))];
    }
}
