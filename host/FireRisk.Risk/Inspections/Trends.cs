using FireRisk.Risk.Insulation;
using FireRisk.Risk.Sites;

namespace FireRisk.Risk.Inspections;

/// <summary>What two tests, years apart, can show. They are too few for the forecast that a meter's readings get.</summary>
internal static class Trends
{
    private const double LeastRiseShare = 0.5, LeastRiseOhm = 0.3;

    // Over a shorter time the weather moves insulation more than age does.
    private const double LeastDaysApart = 90;

    /// <param name="history">In order of time.</param>
    public static IEnumerable<Defect> Of(IReadOnlyList<Inspection> history, SiteSettings settings) => new[]
    {
        Rise(history, Check.Zs, "Zs", results => results.Zs),
        Rise(history, Check.Loop, "The line–neutral loop", results => results.Loop),
        Rise(history, Check.Continuity, "R1+R2", results => results.R1R2),
        Fall([.. history.Where(each => each.Results.Insulation.Count > 0)], settings),
    }.OfType<Defect>();

    // A retest that confirms a rise must not close it, so the comparison goes back past those of the same season.
    private static Defect? Rise(
        IReadOnlyList<Inspection> history, Check check, string name, Func<CircuitResults, Measured?> figure)
    {
        Inspection[] tests = [.. history.Where(each => figure(each.Results) is { Over: false })];
        if (tests is not [.., var earlier, var latest])
        {
            return null;
        }

        double now = figure(latest.Results)!.Value.Value;
        foreach (Inspection before in new[] { earlier, Previous(tests) ?? earlier })
        {
            double then = figure(before.Results)!.Value.Value;
            if (Math.Round(now - then, 6) >= Math.Round(Math.Max(LeastRiseOhm, LeastRiseShare * then), 6))
            {
                string text = $"{name} has risen from {Digits.Three(then)} to {Digits.Three(now)} Ω since {Day(before.Time)}.";
                return new Defect(check, DefectLevel.Warning, text, latest.Time);
            }
        }

        return null;
    }

    // Resistance falls by a steady factor a year, as the wear of InsulationWear has it.
    private static Defect? Fall(Inspection[] tests, SiteSettings settings)
    {
        if (tests is not [.., var latest] || Previous(tests) is not { } before)
        {
            return null;
        }

        (Measured now, Measured then) = (Lowest(latest.Results), Lowest(before.Results));
        double limit = settings.InsulationLimitMegaohm;
        if (now.Over || now.Value < limit || now.Value >= FieldPractice.AmpleMargin * limit || now.Value >= then.Value)
        {
            return null;
        }

        // With no date stated, a circuit that is tested every year is taken to be tested next year too.
        double daysApart = (latest.Time - before.Time).TotalDays;
        double interval = Math.Min(Math.Max(daysApart, settings.InsulationTestIntervalDays), settings.InspectionIntervalDays);
        double daysLeft = daysApart * Math.Log(now.Value / limit) / Math.Log(then.Value / now.Value);
        if (daysLeft > (latest.Due(interval) - latest.Time).TotalDays)
        {
            return null;
        }

        string text = $"Insulation has fallen from {then.In("MΩ")} to {now.In("MΩ")} since {Day(before.Time)}. At that rate it "
            + $"reaches its limit around {Day(latest.Time.AddDays(daysLeft))}, before the next inspection is due.";
        return new Defect(Check.Insulation, DefectLevel.Warning, text, latest.Time);
    }

    private static Inspection? Previous(Inspection[] tests) =>
        Array.FindLast(tests, each => (tests[^1].Time - each.Time).TotalDays >= LeastDaysApart);

    private static Measured Lowest(CircuitResults results)
    {
        Measured lowest = results.Insulation.Select(pair => pair.R60).MinBy(r60 => (r60.Value, r60.Over));
        return lowest with { Value = InsulationWear.At20Celsius(lowest.Value, results.Celsius) };
    }

    private static string Day(DateTimeOffset time) => FormattableString.Invariant($"{time:MMMM yyyy}");
}
