using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Words;
using FireRisk.Web.Charts;
using Microsoft.AspNetCore.Html;

namespace FireRisk.Web.Boards;

/// <summary>What the showing of contact wear and of insulation wear has in common.</summary>
internal static class Timeline
{
    /// <summary>How many times the length of its record a forecast may reach, before it is no more than a guess.</summary>
    private const double Reach = 4;

    /// <summary>Runs at least to today, so that a meter that has stopped leaves a visible gap, and on into a forecast.</summary>
    public static Axis Axis(DateTimeOffset first, DateTimeOffset last, Outlook? outlook, LocalTime time)
    {
        DateTimeOffset end = last > time.Now ? last : time.Now;
        if (outlook is { Fan: [.., FanPoint furthest], RemainingDays: { } remaining })
        {
            // The past keeps at least half of the width, and most of it if the limit is out of sight.
            double past = (last - first).TotalDays;
            double ahead = remaining.P05 > Math.Max(30, past)
                ? past / 4
                : Math.Min(Math.Max(14, 1.1 * remaining.P95), Math.Max(30, past));
            end = ((DateTimeOffset[])[end, last.AddDays(Math.Min(ahead, (furthest.Time - last).TotalDays))]).Max();
        }

        TimeSpan margin = (end - first) / 100;
        return Charts.Axis.Dates(first - margin, end + margin, time);
    }

    public static void Forecast(this Chart chart, Outlook? outlook, double limit, double scale)
    {
        IReadOnlyList<FanPoint> fan = outlook?.Fan ?? [];
        IEnumerable<ChartPoint> Path(Func<FanPoint, double> value) =>
            fan.Select(point => new ChartPoint(point.Time, value(point) * scale));

        // A forecast ends at the limit. Drawn on along it, the wear would seem to stop there.
        int shortOfLimit = fan.TakeWhile(point => Math.Abs(point.Median - limit) > 1e-6 * limit).Count();
        chart.Band(Pen.Fan, "Forecast, 5–95 %", Path(point => point.Low), Path(point => point.High));
        chart.Line(Pen.Forecast, "Median forecast", Path(point => point.Median).Take(shortOfLimit + 1));
    }

    public static void Repairs(this Chart chart, IEnumerable<Visit> repairs)
    {
        foreach (Visit repair in repairs)
        {
            chart.Moment(Pen.Repair, repair.Kind.ToString(), repair.Time);
        }
    }

    public static void Deadline(this Chart chart, DateTimeOffset? inspectBy, LocalTime time)
    {
        if (inspectBy is { } deadline)
        {
            chart.Flag(Pen.Deadline, time.InspectBy(deadline), deadline);
        }
    }

    /// <summary>Counted from today. The forecast counts from its last reading, which for insulation may be months ago.</summary>
    public static IHtmlContent RemainingStat(this Outlook? outlook, TimeSpan record, LocalTime time)
    {
        double horizonDays = Math.Max(365.25, Reach * record.TotalDays);
        string Left(double days) => (days - (time.Now - outlook!.From).TotalDays) switch
        {
            _ when days > horizonDays => $"beyond {Figures.Span(TimeSpan.FromDays(horizonDays))}",
            < 1 => "under a day",
            var left => Figures.Span(TimeSpan.FromDays(left)),
        };

        (string value, string note) = outlook switch
        {
            { LimitReached: true } => ("none", "it has been reached"),
            { RemainingDays: { } days } when days.P05 > horizonDays =>
                ("not in sight", $"but a record of {Figures.Span(record)} says little about later years"),
            { RemainingDays: { } days } when days.P50 > horizonDays =>
                ($"over {Left(days.P05)}", "19 times in 20; the record is too short to say more"),
            { RemainingDays: { } days } => (Left(days.P50), $"{Left(days.P05)} to {Left(days.P95)}, nine times in ten"),
            _ => (Figures.Unknown, "the readings do not allow a forecast"),
        };
        return Ui.Stat("Time to the limit", value, note);
    }
}
