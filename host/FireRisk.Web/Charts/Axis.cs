using FireRisk.Service.Words;

namespace FireRisk.Web.Charts;

internal readonly record struct Tick(double Value, string Label);

/// <summary>A range of values along one side of a chart, with round numbers to label.</summary>
internal sealed record Axis(double Min, double Max, IReadOnlyList<Tick> Ticks, bool IsLogarithmic = false)
{
    private const int MostTicks = 7;

    public bool Holds(double value) => value >= Min && value <= Max;

    /// <summary>0 at <see cref="Min"/> and 1 at <see cref="Max"/>.</summary>
    public double Share(double value) => IsLogarithmic
        ? Math.Log(Math.Max(value, double.Epsilon) / Min) / Math.Log(Max / Min)
        : (value - Min) / (Max - Min);

    /// <summary>Widens the range to multiples of 1, 2 or 5 times a power of ten.</summary>
    public static Axis Linear(double min, double max)
    {
        double span = Math.Max(max - min, Math.Max(Math.Abs(max) * 1e-3, 1e-6));
        double power = Math.Pow(10, Math.Floor(Math.Log10(span / (MostTicks - 1))));
        double step = power * ((double[])[1, 2, 5, 10]).First(factor => span / (power * factor) <= MostTicks - 1);
        double first = Math.Floor(min / step);
        int steps = (int)Math.Max(1, Math.Ceiling(max / step) - first);
        IEnumerable<double> values = Enumerable.Range(0, steps + 1).Select(index => (first + index) * step);
        return new Axis(first * step, (first + steps) * step, [.. values.Select(Labelled)]);
    }

    /// <summary>Widens a positive range to powers of ten.</summary>
    public static Axis Logarithmic(double min, double max)
    {
        int first = (int)Math.Floor(Math.Log10(min));
        int decades = Math.Max(1, (int)Math.Ceiling(Math.Log10(max)) - first);
        IEnumerable<double> values = Enumerable.Range(first, decades + 1).Select(exponent => Math.Pow(10, exponent));
        return new Axis(Math.Pow(10, first), Math.Pow(10, first + decades), [.. values.Select(Labelled)], IsLogarithmic: true);
    }

    /// <summary>A time's value on an axis of <see cref="Dates"/>.</summary>
    public static double ValueOf(DateTimeOffset time) => time.ToUnixTimeSeconds();

    /// <summary>Ticks fall on whole local hours, days, months or years, whichever gives a handful.</summary>
    public static Axis Dates(DateTimeOffset from, DateTimeOffset to, LocalTime local)
    {
        if (to - from < TimeSpan.FromHours(2))
        {
            (from, to) = (from.AddHours(-1), from.AddHours(2));
        }

        (IEnumerable<DateTime> times, string pattern) = Calendar(local.Of(from), (to - from).TotalDays / MostTicks);
        IEnumerable<DateTimeOffset> inside = times.Select(local.At).SkipWhile(time => time < from).TakeWhile(time => time <= to);
        return new Axis(
            ValueOf(from), ValueOf(to), [.. inside.Select(time => new Tick(ValueOf(time), local.Format(time, pattern)))]);
    }

    private static (IEnumerable<DateTime> Times, string Pattern) Calendar(DateTime start, double daysApart)
    {
        static IEnumerable<int> Every(double least, params int[] steps)
        {
            int step = steps.FirstOrDefault(step => step >= least, (int)Math.Ceiling(least));
            return Enumerable.InfiniteSequence(0, step);
        }

        var newYear = new DateTime(start.Year, 1, 1);
        return daysApart switch
        {
            <= 0.25 => (Every(daysApart * 24, 1, 2, 3, 6).Select(hours => start.Date.AddHours(hours)), "HH:mm"),
            <= 14 => (Every(daysApart, 1, 2, 7, 14).Select(days => start.Date.AddDays(days)), "d MMM"),
            <= 183 => (Every(daysApart / 30.5, 1, 2, 3, 4, 6).Select(newYear.AddMonths), "MMM yyyy"),
            _ => (Every(daysApart / 365, 1, 2, 5).Select(newYear.AddYears), "yyyy"),
        };
    }

    private static Tick Labelled(double value) => new(value, Figures.Plain(value));
}
