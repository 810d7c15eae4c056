using FireRisk.Files.Forms;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;
using FireRisk.Risk.Inspections;

namespace FireRisk.Files.Schedules;

/// <summary>Gathers the cells of one row into results. Of several figures for one check, the worst counts.</summary>
/// <param name="isLog">Whether the file is a plain history of loops, where a reading over range is a glitch.</param>
internal sealed class FoundResults(TableFile file, long line, bool isLog)
{
    /// <summary>What "O.F." is taken to exceed when its row has no number. Testers for 500 V read at least this far.</summary>
    private const double SmallestRangeMegaohms = 100;

    // No sound conductor of a final circuit comes near this.
    private const double OpenOhms = 100;

    private static readonly Dictionary<Check, bool> NoMarks = [];

    private readonly List<(Entry Entry, string? Pair, Bounded Value)> _insulation = [];
    private readonly List<Check> _lacking = [];
    private Dictionary<Check, bool>? _marks;
    private Measured? _zs, _loop, _r1r2, _rcd, _rcd5;

    public bool Any { get; private set; }

    /// <summary>Whether a cell says that its test was not made.</summary>
    public bool Skipped { get; private set; }

    public void Mark(Check check, bool passed)
    {
        _marks ??= [];
        _marks[check] = passed && _marks.GetValueOrDefault(check, true);
        Any = true;
    }

    /// <summary>Every circuit needs its insulation tested. A blank under another check may mean that it does not apply.</summary>
    public void Lack(Check check, bool skipped)
    {
        Skipped |= skipped;
        if ((skipped || check == Check.Insulation) && !_lacking.Contains(check))
        {
            _lacking.Add(check);
        }
    }

    public void Figure(Entry entry, string? pair, Bounded value, string text)
    {
        if (value.Value < 0 && !isLog)
        {
            throw file.Error(line, $"{entry.Name} {Quoted.Text(text)} is negative, which a result cannot be.");
        }

        if (entry.Settles == Check.Insulation)
        {
            if (value.Bound == Bound.AtMost)
            {
                // "<1" fails a limit of 1 MΩ.
                file.Note(line, $"{entry.Name} was below the tester's range. The true resistance is lower than the one shown.");
                value = value with { Value = Math.BitDecrement(Math.Max(value.Value, double.Epsilon)) };
            }

            _insulation.Add((entry, pair, value));
            Any = true;
        }
        else if (entry == Entry.Continuity)
        {
            Mark(Check.Continuity, passed: value.Bound != Bound.AtLeast && value.Value < OpenOhms);
        }
        else if (double.IsNaN(value.Value))
        {
            OverRange(entry);
        }
        else if (value.Value <= 0 && (entry == Entry.Loop || entry == Entry.Zs))
        {
            file.Note(line, $"{entry.Name} is left out, as a loop's resistance cannot be zero or less.");
        }
        else
        {
            ref Measured? kept = ref PlaceOf(entry);
            kept = CircuitResults.Higher(kept, new Measured(value.Value, value.Bound == Bound.AtLeast));
            Any = true;
        }
    }

    public CircuitResults Results()
    {
        if (_r1r2?.Value >= OpenOhms)
        {
            Mark(Check.Continuity, passed: false);
        }

        // Beside a column for each pair, one set of timed readings is that of the lowest.
        var spot = _insulation.FindAll(figure => figure.Entry == Entry.R60);
        string? lowestPair = spot.Count == 0 || spot.Exists(figure => figure.Pair is null) ? null
            : spot.MinBy(figure => (double.IsNaN(figure.Value.Value), figure.Value.Value, figure.Value.Bound)).Pair;
        var results = new CircuitResults
        {
            Insulation = [.. _insulation.GroupBy(figure => figure.Pair ?? lowestPair).Select(Pair)],
            Zs = _zs,
            Loop = _loop,
            R1R2 = _r1r2,
            RcdMs = _rcd,
            RcdMsAtFiveTimes = _rcd5,
            Marks = _marks ?? NoMarks,
        };
        return _lacking.Count == 0 ? results : results with { NotTested = [.. _lacking.Where(check => !results.Covers(check))] };
    }

    private void OverRange(Entry entry)
    {
        if (isLog)
        {
            file.Note(line, "the loop was over the tester's range. That may mean an open circuit: have it checked.");
        }
        else
        {
            Mark(entry.Settles!.Value, passed: false);
        }
    }

    private ref Measured? PlaceOf(Entry entry)
    {
        switch (entry.Settles)
        {
            case Check.Zs:
                return ref _zs;
            case Check.Loop:
                return ref _loop;
            case Check.Continuity:
                return ref _r1r2;
            case Check.Rcd:
                return ref _rcd;
            default:
                return ref _rcd5;
        }
    }

    private PairResult Pair(IGrouping<string?, (Entry Entry, string? Pair, Bounded Value)> figures)
    {
        Measured r60 = After(Entry.R60) ?? throw file.Error(line, "r60 has no value.");
        return new PairResult(figures.Key, r60, After(Entry.R15), After(Entry.R30), After(Entry.R600));

        Measured? After(Entry time) => figures.Where(figure => figure.Entry == time)
            .Select(figure => (Measured?)new Measured(
                double.IsNaN(figure.Value.Value) ? RangeShown() : figure.Value.Value, figure.Value.Bound == Bound.AtLeast))
            .MinBy(measured => measured!.Value.Value);

        // The range reaches at least as far as any number that the tester showed in the same test.
        double RangeShown()
        {
            if (figures.Where(figure => figure.Value.Value > 0).Max(figure => (double?)figure.Value.Value) is { } highest)
            {
                return highest;
            }

            file.Note(
                line, $"over the range, which the file does not state. It is taken as at least {SmallestRangeMegaohms} MΩ.");
            return SmallestRangeMegaohms;
        }
    }
}
