using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;

namespace FireRisk.Files.Measurements;

/// <summary>Turns a logger's time column into seconds, whether it holds dates, times of day, or numbers in some unit.</summary>
internal sealed class LogClock
{
    private const double Day = 86_400;
    private const double ExcelEpochSeconds = -25_569 * Day;

    // An RMS value takes at least half a mains cycle, so a smaller step than this is not in seconds.
    private const double ShortestStep = 0.008;

    private static readonly double[] UsualSteps = [0.1, 0.2, 0.25, 0.5, 1, 2, 3, 4, 5, 10, 15, 20, 30, 60, 120, 300, 600];

    private readonly Table _table;
    private readonly Column _time;
    private readonly bool _hasDates;
    private readonly double _secondsPerUnit = 1;
    private readonly double _epochSeconds;
    private double? _previous;
    private int _midnights;

    /// <param name="top">The first rows of one meter.</param>
    public LogClock(Table table, Column time, IReadOnlyList<Row> top)
    {
        (_table, _time) = (table, time);
        string first = top.Select(row => row[time].Text).FirstOrDefault(text => !NumberText.IsMissing(text)) ?? "";
        bool numbered = NumberText.Split(first) is { IsNumber: true }
            && (first.Length != "yyyyMMddHHmmss".Length || DateText.Split(first) is null);
        _hasDates = !numbered && (table.Has(CommonColumns.Date) || DateText.Clock(first) is null);
        if (numbered && table.Find(time)!.Numbers.Unit is null && NumberText.Split(first) is { Unit: "" })
        {
            double[] numbers = Readable(top, row => row.Number(time));
            _secondsPerUnit = GuessUnit(numbers);
            _epochSeconds = _secondsPerUnit == Day && numbers is [>= 20_000 and < 80_000, ..] ? ExcelEpochSeconds : 0;
        }

        double[] times = Readable(top, Seconds);
        IsNumbered = numbered;
        IsDated = _hasDates || times is [>= 1e8, ..];
        RunsBackwards = times.Zip(times.Skip(1), (above, below) => Math.Sign(Step(below - above))).Sum() < 0;
        Rewind();

        // Between times of day, the step is the shorter way round the clock.
        double Step(double seconds) => _hasDates || numbered ? seconds : Math.IEEERemainder(seconds, Day);
    }

    /// <summary>Whether the newest row comes first.</summary>
    public bool RunsBackwards { get; }

    /// <summary>Whether the times are Unix time, and not counted from the log's own start.</summary>
    public bool IsDated { get; }

    public bool IsNumbered { get; }

    public void Rewind()
    {
        (_previous, _midnights) = (null, 0);
        _table.Find(_time)?.Times?.Rewind();
        _table.Find(CommonColumns.Date)?.Times?.Rewind();
    }

    public double? Seconds(Row row)
    {
        if (_hasDates)
        {
            return CommonColumns.When(row, _time)?.ToUnixTimeMilliseconds() / 1000.0;
        }

        if (DateText.Clock(row[_time].Text) is not { TotalSeconds: double clock })
        {
            return row.Number(_time) is { } number ? Seconds(number) : null;
        }

        if ((RunsBackwards ? clock - _previous : _previous - clock) > Day / 2)
        {
            _midnights += RunsBackwards ? -1 : 1;
        }

        _previous = clock;
        return clock + (_midnights * Day);
    }

    /// <summary>From a number in the time column, once any stated unit has been applied.</summary>
    public double Seconds(double number) =>
        _secondsPerUnit > 1 ? Math.Round((number * _secondsPerUnit) + _epochSeconds, 2) : number * _secondsPerUnit;

    // A bad row is reported when it is read in its turn.
    private static double[] Readable(IEnumerable<Row> rows, Func<Row, double?> read)
    {
        List<double> values = [];
        foreach (Row row in rows)
        {
            try
            {
                if (read(row) is { } value)
                {
                    values.Add(value);
                }
            }
            catch (InputException)
            {
            }
        }

        return [.. values];
    }

    private double GuessUnit(double[] times)
    {
        double[] steps = [.. times.Zip(times.Skip(1), (a, b) => Math.Abs(b - a)).Where(step => step > 0).Order()];
        double step = steps.Length > 0 ? steps[steps.Length / 2] : 1;
        foreach (double unit in (ReadOnlySpan<double>)[1, 1e-3, 1e-6, 1e-9])
        {
            if (times is [double start, ..] && start * unit is >= 1e8 and < 5e9)
            {
                return unit; // Unix time.
            }
        }

        bool excelDates = times is [>= 20_000 and < 80_000, ..] && step < ShortestStep;
        (string Name, double Seconds)[] units = [("days", Day), ("hours", 3600), ("minutes", 60)];
        units = excelDates ? units[..1] : [.. units.Where(unit => IsUsual(step * unit.Seconds))];
        if (step >= 0.1 || (step >= ShortestStep && (units.Length == 0 || Math.Round(step, 2) == Math.Round(step, 5))))
        {
            if (step >= 200)
            {
                _table.File.Note($"the time is read as seconds. If it is in milliseconds, give --unit {_time.Name}=ms.");
            }

            return 1;
        }

        if (units is not [{ } only])
        {
            throw _table.File.Error(_table.HeadingLine,
                $"the times are too close together to be seconds. Give their unit, as in --unit {_time.Name}=days.");
        }

        _table.File.Note($"the time is read as {only.Name}, judging by its steps. Change that with --unit {_time.Name}=UNIT.");
        return only.Seconds;
    }

    private static bool IsUsual(double seconds) => UsualSteps.Any(usual => Math.Abs((seconds / usual) - 1) < 0.03);
}
