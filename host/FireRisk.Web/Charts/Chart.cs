using System.Globalization;
using FireRisk.Service.Alerts;

namespace FireRisk.Web.Charts;

internal readonly record struct ChartPoint(double X, double Y)
{
    public ChartPoint(DateTimeOffset time, double y)
        : this(Axis.ValueOf(time), y)
    {
    }
}

/// <summary>How a mark is drawn; charts.css gives each its own pattern as well as its own colour.</summary>
internal enum Pen
{
    Measured,
    Dots,
    Spread,
    Earlier,
    First,
    Baseline,
    Limit,
    Forecast,
    Fan,
    Repair,
    Deadline,
}

/// <param name="Path">SVG path data, on a square of <see cref="Chart.Size"/>.</param>
/// <param name="Legend">Null to leave it out of the legend.</param>
internal sealed record Mark(Pen Pen, string Path, string? Legend);

/// <summary>Words written on the plot, at percentages of its width and height.</summary>
internal sealed record ChartLabel(Pen Pen, string Text, string X, string Y, string Place);

/// <summary>
/// A chart, drawn by _Chart.cshtml. Its marks stretch to any box while its text is placed by percentage and keeps its size,
/// so one drawing serves a phone, a desk and paper.
/// </summary>
/// <param name="description">What a screen reader says in its place.</param>
internal sealed class Chart(string description, Axis x, Axis y, string unit)
{
    public const int Size = 1000;

    private readonly List<Mark> _marks = [];
    private readonly List<ChartLabel> _labels = [];

    public string Description => description;

    public Axis X => x;

    public Axis Y => y;

    public string Unit => unit;

    public IReadOnlyList<Mark> Marks => _marks;

    public IReadOnlyList<ChartLabel> Labels => _labels;

    /// <summary>For readout.js: a line for each point, of its place in percent and what to say of it, parted by tabs.</summary>
    public string? Readout { get; private set; }

    public string Across(double value) => Percent(x.Share(value));

    public string Down(double value) => Percent(1 - y.Share(value));

    public void Line(Pen pen, string? legend, IEnumerable<ChartPoint> points) => Add(pen, legend, points, "M", "L", "");

    public void Dots(Pen pen, string? legend, IEnumerable<ChartPoint> points) => Add(pen, legend, points, "M", "h0M", "h0");

    public void Band(Pen pen, string? legend, IEnumerable<ChartPoint> low, IEnumerable<ChartPoint> high) =>
        Add(pen, legend, low.Concat(high.Reverse()), "M", "L", "z");

    /// <summary>A horizontal line, named at its start or its end.</summary>
    public void Level(Pen pen, string label, double value, bool atEnd = false)
    {
        Line(pen, null, [new(x.Min, value), new(x.Max, value)]);
        string place = $"{(pen == Pen.Baseline ? "below" : "above")} {(atEnd ? "end" : "start")}";
        _labels.Add(new ChartLabel(pen, label, atEnd ? "100%" : "0%", Down(value), place));
    }

    /// <summary>A vertical line, named in the legend. One outside the chart is left out.</summary>
    public void Moment(Pen pen, string? legend, DateTimeOffset time)
    {
        double value = Axis.ValueOf(time);
        if (x.Holds(value))
        {
            Line(pen, legend, [new(value, y.Min), new(value, y.Max)]);
        }
    }

    /// <summary>A <see cref="Moment"/> that is named above the plot.</summary>
    public void Flag(Pen pen, string label, DateTimeOffset time)
    {
        double value = Axis.ValueOf(time);
        Moment(pen, null, time);
        if (x.Holds(value))
        {
            _labels.Add(new ChartLabel(pen, label, Across(value), "0%", x.Share(value) < 0.5 ? "above start" : "above end"));
        }
    }

    /// <summary>What to say of the point that is nearest to a pointer or a finger.</summary>
    public void Readouts(IEnumerable<(ChartPoint Point, string Text)> points) =>
        Readout = string.Join('\n', points.Select(point => $"{Across(point.Point.X)}\t{Down(point.Point.Y)}\t{point.Text}"));

    private static string Percent(double share) => string.Create(CultureInfo.InvariantCulture, $"{share * 100:0.##}%");

    // Far outside the box a coordinate only needs to stay outside; browsers draw huge ones wrongly.
    private static double Coordinate(double share) => Math.Clamp(share, -20, 20) * Size;

    private void Add(Pen pen, string? legend, IEnumerable<ChartPoint> points, string start, string between, string end)
    {
        string[] pairs =
        [
            .. points.Where(point => !double.IsNaN(point.X + point.Y)).Select(point => string.Create(
                CultureInfo.InvariantCulture, $"{Coordinate(x.Share(point.X)):0.#} {Coordinate(1 - y.Share(point.Y)):0.#}")),
        ];
        if (pairs.Length > 0)
        {
            _marks.Add(new Mark(pen, start + string.Join(between, pairs) + end, legend));
        }
    }
}
