using FireRisk.Risk.Contacts;
using FireRisk.Service.Alerts;
using FireRisk.Service.Hazards;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Words;
using FireRisk.Web.Charts;

namespace FireRisk.Web.Boards;

/// <summary>
/// Loop resistance against time, between its baseline and its limit, so that a healthy circuit's noise looks small.
/// </summary>
internal static class ResistanceChart
{
    private const double Milli = 1000;
    private const int FewestForALine = 6;

    public static Chart Of(CircuitView circuit, ContactStatus contact, LocalTime time)
    {
        IReadOnlyList<LoopPoint> history =
            [.. circuit.Loop.Where(point => !((circuit.Loop[^1].Time - point.Time).TotalDays > circuit.ShownDays))];
        bool learned = contact.State != ContactState.Learning;
        Outlook? outlook = circuit.ContactOutlook;
        double limit = contact.BaselineOhm + contact.LimitOhm;

        // A lone wild reading may run off the chart; the latest never does.
        double[] levels = [.. history.Select((_, index) => MedianAround(history, index)), history[^1].Ohm];
        double low = Math.Min(levels.Min(), learned ? contact.BaselineOhm : double.MaxValue) - (0.1 * contact.LimitOhm);
        double high = Math.Max(levels.Max(), learned ? limit : 0) + (0.1 * contact.LimitOhm);
        var chart = new Chart(
            $"Loop resistance from {time.Date(history[0].Time)}, when it was {Figures.Milliohms(history[0].Ohm)}, "
            + $"to {time.Date(history[^1].Time)}, when it was {Figures.Milliohms(history[^1].Ohm)}.",
            Timeline.Axis(history[0].Time, history[^1].Time, outlook, time),
            Axis.Linear(Math.Max(0, low) * Milli, high * Milli),
            "mΩ");

        chart.Forecast(outlook, limit, Milli);
        foreach (List<LoopPoint> run in Runs(history))
        {
            if (run.Any(point => point.HighOhm > point.LowOhm))
            {
                chart.Band(
                    Pen.Spread, "Spread of readings", Points(run, point => point.LowOhm), Points(run, point => point.HighOhm));
            }

            // A line through a handful of readings would suggest a trend that is not there.
            if (run.Count == 1 || history.Count < FewestForALine)
            {
                chart.Dots(
                    Pen.Dots, history.Count < FewestForALine ? "Measured, at 20 °C" : null, Points(run, point => point.Ohm));
            }
            else
            {
                chart.Line(Pen.Measured, "Measured, at 20 °C", Points(run, point => point.Ohm));
            }
        }

        if (learned)
        {
            // In an alarm, the date to inspect by stands at the end.
            string baseline = $"Baseline {Figures.Milliohms(contact.BaselineOhm)}";
            chart.Level(Pen.Baseline, baseline, contact.BaselineOhm * Milli, atEnd: contact.State != ContactState.Alarm);
            string heat = Figures.Watts(circuit.Report.Limits.Settings.HeatingLimitWatts);
            chart.Level(Pen.Limit, $"Limit {Figures.Milliohms(limit)} ({heat})", limit * Milli);
        }

        chart.Repairs(circuit.Repairs);
        chart.Deadline(contact.State == ContactState.Alarm && !circuit.InsulationIsWorse ? circuit.Report.InspectBy : null, time);
        chart.Readouts(Points(history, point => point.Ohm)
            .Zip(history, (place, point) => (place, $"{time.Date(point.Time)}: {Figures.Milliohms(point.Ohm)}")));
        return chart;
    }

    /// <summary>The line is broken where nothing was measured for days, rather than drawn across the gap.</summary>
    private static IEnumerable<List<LoopPoint>> Runs(IReadOnlyList<LoopPoint> history)
    {
        double[] steps = [.. history.Zip(history.Skip(1), (before, after) => (after.Time - before.Time).TotalDays).Order()];
        double gapDays = Math.Max(2.5, steps.Length == 0 ? 0 : 4 * steps[steps.Length / 2]);
        List<LoopPoint> run = [];
        foreach (LoopPoint point in history)
        {
            if (run.Count > 0 && (point.Time - run[^1].Time).TotalDays > gapDays)
            {
                yield return run;
                run = [];
            }

            run.Add(point);
        }

        yield return run;
    }

    private static double MedianAround(IReadOnlyList<LoopPoint> history, int index) =>
        ((int[])[-1, 0, 1]).Select(step => history[Math.Clamp(index + step, 0, history.Count - 1)].Ohm).Order().ElementAt(1);

    private static IEnumerable<ChartPoint> Points(IEnumerable<LoopPoint> run, Func<LoopPoint, double> ohm) =>
        run.Select(point => new ChartPoint(point.Time, ohm(point) * Milli));
}
