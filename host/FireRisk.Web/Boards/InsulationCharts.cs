using FireRisk.Risk.Insulation;
using FireRisk.Service.Alerts;
using FireRisk.Service.Hazards.Insulation;
using FireRisk.Service.Words;
using FireRisk.Web.Charts;

namespace FireRisk.Web.Boards;

/// <summary>Insulation spans decades of resistance, so both charts are logarithmic.</summary>
internal static class InsulationCharts
{
    /// <summary>Where a dead short is drawn, in MΩ.</summary>
    private const double Floor = 0.01;

    private static readonly Axis Seconds =
        new(12, 750, [new(15, "15 s"), new(30, "30 s"), new(60, "60 s"), new(600, "10 min")], IsLogarithmic: true);

    /// <summary>Each test's one-minute value, corrected to 20 °C.</summary>
    public static Chart Trend(CircuitView circuit, LocalTime time)
    {
        IReadOnlyList<InsulationResult> tests = circuit.Tests;
        double limit = circuit.Report.Limits.Settings.InsulationLimitMegaohm;
        ChartPoint[] points =
            [.. tests.Select(test => new ChartPoint(test.Time, Math.Max(Floor, test.State.MegaohmAt20Celsius)))];
        var chart = new Chart(
            $"Insulation resistance in {Figures.Count(tests.Count, "test")}: {tests[0].Test.R60} on {tests[0].Day(time)}, "
            + $"and {tests[^1].Test.R60} on {tests[^1].Day(time)}.",
            Timeline.Axis(tests[0].Time, tests[^1].Time, circuit.InsulationOutlook, time),
            Megaohms([.. points, new(0, limit)]),
            "MΩ");
        chart.Forecast(circuit.InsulationOutlook, limit, 1);
        chart.Line(Pen.Measured, null, points);
        bool overRange = tests.Any(test => test.Test.R60.IsLowerBound);
        chart.Dots(Pen.Dots, overRange ? "Tests, at 20 °C; some are lower bounds" : "Tests, at 20 °C", points);
        chart.Level(Pen.Limit, $"Limit {Figures.Plain(limit)} MΩ", limit);
        chart.Repairs(circuit.Repairs);
        chart.Deadline(circuit.InsulationIsWorse ? circuit.Report.InspectBy : null, time);
        chart.Readouts(points.Zip(tests, (point, test) => (point, $"{test.Day(time)}: {test.Test.R60} as measured")));
        return chart;
    }

    /// <summary>
    /// The latest test beside the one before and the first. Dry insulation climbs during a test; wet stays flat.
    /// </summary>
    public static Chart Curves(IReadOnlyList<InsulationResult> tests, LocalTime time)
    {
        (Pen Pen, InsulationResult Result)[] shown =
        [
            .. new[] { (Pen.Measured, tests.Count - 1), (Pen.Earlier, tests.Count - 2), (Pen.First, 0) }
                .Where(curve => curve.Item2 >= 0).DistinctBy(curve => curve.Item2)
                .Select(curve => (curve.Item1, tests[curve.Item2])),
        ];
        ChartPoint[] latest = [.. Curve(tests[^1].Test)];
        string[] values = [.. Samples(tests[^1].Test).Select(sample => $"{sample.Value} at {sample.Seconds} s")];
        var chart = new Chart(
            $"Resistance during the latest test: {string.Join(", ", values)}.",
            Seconds,
            Megaohms([.. shown.SelectMany(curve => Curve(curve.Result.Test))]),
            "MΩ");
        foreach ((Pen pen, InsulationResult result) in shown)
        {
            chart.Line(pen, result.Day(time), Curve(result.Test));
        }

        chart.Dots(Pen.Dots, null, latest);
        chart.Readouts(latest.Zip(values));
        return chart;
    }

    private static Axis Megaohms(ChartPoint[] points) =>
        Axis.Logarithmic(points.Min(point => point.Y) / 1.2, points.Max(point => point.Y) * 1.2);

    private static IEnumerable<ChartPoint> Curve(InsulationTest test) =>
        Samples(test).Select(sample => new ChartPoint(sample.Seconds, Math.Max(Floor, sample.Value.Megaohm)));

    private static IEnumerable<(int Seconds, InsulationResistance Value)> Samples(InsulationTest test) =>
        new (int Seconds, InsulationResistance? Value)[] { (15, test.R15), (30, test.R30), (60, test.R60), (600, test.R600) }
            .Where(sample => sample.Value is not null).Select(sample => (sample.Seconds, sample.Value!.Value));
}
