using FireRisk.Risk.Leakage;
using FireRisk.Risk.Sections;
using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hazards.Watching;
using FireRisk.Service.Words;
using FireRisk.Web.Boards;
using FireRisk.Web.Charts;
using static System.FormattableString;

namespace FireRisk.Web.Watching;

/// <param name="Caption">What it shows, in a sentence or two.</param>
internal sealed record WatchChart(string Title, string Caption, Chart Chart);

/// <summary>The charts of what the building watch follows.</summary>
internal static class WatchCharts
{
    private const double Milli = 1000;
    private const int FewestDaysToForecast = 3;

    private static readonly Pen[] PhasePens = [Pen.Measured, Pen.Forecast, Pen.Earlier];

    public static WatchChart? Of(WatchFinding finding, LiveWatch live, LocalTime time)
    {
        WatchedPoint[] points = [.. finding.Points.Select(id => live.PointAt(WatchUnit.PlaceOf(id))!)];
        WatchChart? chart = finding.Kind switch
        {
            WatchFinding.JointKind => Joint(finding.Joint!, time),
            WatchFinding.OverheatingKind => Terminal(points[0], time),
            WatchFinding.ResidualCurrentKind => Leakage(points[0], time),
            _ => Voltage(points, time),
        };
        return chart is null ? null : chart with { Caption = $"{finding.Summary} {finding.Action}" };
    }

    public static WatchChart? Resistance(Section section, LocalTime time)
    {
        TracePoint[] days = [.. section.Phases.SelectMany(phase => phase.Days)];
        if (days.Length == 0)
        {
            return null;
        }

        // A day with little load has a wide interval, which may run off the chart.
        double margin = section.SmallestOhm ?? days.Min(day => day.High - day.Low);
        (double low, double high) = (days.Min(day => day.Middle) - margin, days.Max(day => day.Middle) + margin);
        Chart chart = Frame($"Resistance of {section.Name}, by day.", days, Math.Max(0, low) * Milli, high * Milli, "mΩ", time);
        foreach ((int index, PhaseResistance phase) in section.Phases.Index())
        {
            if (section.Phases.Count == 1)
            {
                Band(chart, "95 % interval of a day", phase.Days, Milli);
            }

            string legend = section.Phases.Count > 1 ? Invariant($"L{phase.Phase} and neutral") : "Line and neutral";
            Line(chart, PhasePens[index % 3], legend, phase.Days, day => day.Middle * Milli);
        }

        return new WatchChart($"Section: {section.Name}", section.Summary, chart);
    }

    public static WatchChart? Terminal(WatchedPoint point, LocalTime time)
    {
        Channel? hottest = point.Channels.Where(channel => channel.Heat.Measured.Points.Count > 0)
            .MaxBy(channel => channel.Heat.Measured.Points.Max(hour => hour.High));
        if (hottest is null)
        {
            return null;
        }

        IReadOnlyList<TracePoint> hours = hottest.Heat.Measured.Points;
        double limit = point.Settings.TerminalWarningCelsius;
        (double low, double high) = (hours.Min(hour => hour.Low), Math.Max(limit + 5, hours.Max(hour => hour.High)));
        Chart chart = Frame($"Temperature of a terminal at {point.Name}, by hour.", hours, low, high, "°C", time);
        Line(chart, Pen.Measured, "Highest of each hour", hours, hour => hour.High);
        Line(chart, Pen.Earlier, "What load and air explain", hottest.Heat.Explained.Points, hour => hour.High);
        chart.Level(Pen.Limit, Invariant($"Limit {limit:0} °C"), limit);
        string caption = hottest.Heat.IsLearning
            ? "Still learning how it warms with its load."
            : "It is judged against its load and the air.";
        return new WatchChart($"Terminal at {point.Name}", caption, chart);
    }

    public static WatchChart? Leakage(WatchedPoint point, LocalTime time)
    {
        IReadOnlyList<TracePoint> course = point.Residual.Course.Points;
        if (course.Count == 0)
        {
            return null;
        }

        double limit = LeakageWatch.WarningMilliAmps(point);
        double high = 1.15 * Math.Max(limit, course.Max(period => period.High));
        Chart chart = Frame($"Residual current at {point.Name}.", course, 0, high, "mA", time);
        Band(chart, "Range of six hours", course, 1);
        Line(chart, Pen.Measured, "Lowest ten minutes", course, period => period.Low);
        chart.Level(Pen.Limit, Invariant($"Limit {limit:0} mA"), limit);
        if (point.Residual.UsualMilliAmps is { } usual)
        {
            chart.Level(Pen.Baseline, $"Usual {Words.Figure(usual)} mA", usual, atEnd: true);
        }

        return new WatchChart($"Leakage to earth at {point.Name}", "Appliances' filters leak a few mA while they are on.", chart);
    }

    public static WatchChart? Voltage(WatchedPoint[] points, LocalTime time)
    {
        TracePoint[] hours =
        [
            .. points.SelectMany(point => point.Channels).SelectMany(channel => channel.Voltage.Hours.Points)
                .GroupBy(hour => hour.TimeMs).OrderBy(same => same.Key)
                .Select(same => new TracePoint(same.Key, same.Min(hour => hour.Low), same.Max(hour => hour.High))),
        ];
        if (hours.Length == 0)
        {
            return null;
        }

        SiteSettings settings = points[0].Settings;
        double tolerance = settings.Volts * settings.VoltageTolerancePercent / 100;
        (double lowest, double highest) = (settings.Volts - tolerance, settings.Volts + tolerance);
        (double low, double high) =
            (Math.Min(lowest, hours.Min(hour => hour.Low)), Math.Max(highest, hours.Max(hour => hour.High)));
        Chart chart = Frame("Lowest and highest voltage of each hour.", hours, low - 2, high + 4, "V", time);
        Band(chart, null, hours, 1);
        Line(chart, Pen.Measured, "Highest and lowest of each hour", hours, hour => hour.High);
        Line(chart, Pen.Measured, null, hours, hour => hour.Low);
        chart.Level(Pen.Limit, Invariant($"{highest:0} V"), highest);
        chart.Level(Pen.Limit, Invariant($"{lowest:0} V"), lowest);
        return new WatchChart("Voltage", "All phases, line to neutral.", chart);
    }

    private static WatchChart? Joint(JointStatus joint, LocalTime time)
    {
        if (joint.Days.Count == 0)
        {
            return null;
        }

        double high = 1.25 * joint.Days.Select(day => day.Middle).Append(joint.LimitOhm).Append(joint.ExcessOhm).Max();
        double low = Math.Min(0, joint.Days.Min(day => day.Middle));
        Outlook? outlook = joint.Days.Count < FewestDaysToForecast || joint.ExcessOhm >= joint.LimitOhm
            ? null
            : Outlook.Of(
                [.. joint.Days.Select(day => (Ms.Time(day.TimeMs), day.Middle / joint.LimitOhm))], wear => wear * joint.LimitOhm);
        var chart = new Chart(
            $"Added resistance of the joint: {joint.Where}.",
            Timeline.Axis(Ms.Time(joint.Days[0].TimeMs), Ms.Time(joint.Days[^1].TimeMs), outlook, time),
            Axis.Linear(low * Milli, high * Milli),
            "mΩ");
        chart.Forecast(outlook, joint.LimitOhm, Milli);
        Band(chart, "95 % interval of a day", joint.Days, Milli);
        Line(chart, Pen.Measured, "Resistance over the baseline", joint.Days, day => day.Middle * Milli);
        string heat = Figures.Watts(joint.LimitOhm * joint.RatedAmps * joint.RatedAmps);
        chart.Level(Pen.Limit, $"Limit {Words.Milliohms(joint.LimitOhm)} ({heat})", joint.LimitOhm * Milli);
        return new WatchChart($"Joint: {joint.Where}", "", chart);
    }

    private static Chart Frame(
        string description, IReadOnlyList<TracePoint> points, double low, double high, string unit, LocalTime time) => new(
        description,
        Axis.Dates(Ms.Time(points.Min(point => point.TimeMs)), Ms.Time(points.Max(point => point.TimeMs)), time),
        Axis.Linear(low, high),
        unit);

    private static IEnumerable<ChartPoint> Points(IEnumerable<TracePoint> trace, Func<TracePoint, double> value) =>
        trace.Select(point => new ChartPoint(Ms.Time(point.TimeMs), value(point)));

    private static void Line(
        Chart chart, Pen pen, string? legend, IReadOnlyList<TracePoint> trace, Func<TracePoint, double> value)
    {
        if (trace.Count == 1)
        {
            chart.Dots(Pen.Dots, legend, Points(trace, value));
            return;
        }

        chart.Line(pen, legend, Points(trace, value));
    }

    private static void Band(Chart chart, string? legend, IReadOnlyList<TracePoint> trace, double scale) =>
        chart.Band(Pen.Spread, legend, Points(trace, point => point.Low * scale), Points(trace, point => point.High * scale));
}
