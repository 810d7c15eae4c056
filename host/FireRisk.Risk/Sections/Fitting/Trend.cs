namespace FireRisk.Risk.Sections.Fitting;

internal readonly record struct DayEstimate(double Day, Estimate Estimate);

/// <summary>Where a resistance stands now, and how fast it moves.</summary>
internal readonly record struct Trend(Estimate Now, double OhmPerDay)
{
    private static readonly int[] Spans = [16, 8, 4, 2];

    /// <summary>From the longest run of the latest days that one level, or else one straight line, describes.</summary>
    /// <param name="days">Oldest first.</param>
    /// <param name="isGrowing">Whether to prefer a line, which is less precise but does not lag.</param>
    public static Trend Of(ReadOnlySpan<DayEstimate> days, bool isGrowing)
    {
        foreach (int span in Spans)
        {
            if (days.Length > 1 && Fit(days[Math.Max(0, days.Length - span)..], isGrowing) is { } trend)
            {
                return trend;
            }
        }

        return new Trend(days.IsEmpty ? Estimate.Unknown : days[^1].Estimate, 0);
    }

    /// <summary>
    /// The straight rise from zero that fits an excess best: the day on which it began, and where it stands now.
    /// </summary>
    public static (double OnsetDay, Estimate Now) Ramp(DayEstimate[] days)
    {
        const int LongestDays = 64;
        (double OnsetDay, Estimate Now) best = (days[^1].Day, days[^1].Estimate);
        for (int length = 2; length <= LongestDays; length++)
        {
            double onsetDay = days[^1].Day - length;
            WeightedMean mean = default;
            foreach ((double day, Estimate estimate) in days.Where(day => day.Day > onsetDay))
            {
                double share = (day - onsetDay) / length;
                mean.Add(estimate.Ohm / share, estimate.Variance / (share * share));
            }

            if (mean.Result.Ohm / mean.Result.DoubtOhm > best.Now.Ohm / best.Now.DoubtOhm)
            {
                best = (onsetDay, mean.Result);
            }
        }

        return best;
    }

    private static Trend? Fit(ReadOnlySpan<DayEstimate> days, bool isGrowing)
    {
        (WeightedMean ohms, WeightedMean times) = (default, default);
        foreach ((double day, Estimate estimate) in days)
        {
            ohms.Add(estimate.Ohm, estimate.Variance);
            times.Add(day, estimate.Variance);
        }

        (Estimate mean, double middle) = (ohms.Result, times.Result.Ohm);
        (double leverage, double tilt, double misfit) = (0, 0, 0);
        foreach ((double day, Estimate estimate) in days)
        {
            leverage += (day - middle) * (day - middle) / estimate.Variance;
            tilt += (day - middle) * (estimate.Ohm - mean.Ohm) / estimate.Variance;
            misfit += (estimate.Ohm - mean.Ohm) * (estimate.Ohm - mean.Ohm) / estimate.Variance;
        }

        var trend = new Trend(mean, 0);
        double explained = tilt * tilt / leverage;
        if (days.Length > 2 && explained > (isGrowing ? 2 : 6))
        {
            (double slope, double ahead) = (tilt / leverage, days[^1].Day - middle);
            trend = new Trend(new Estimate(mean.Ohm + (slope * ahead), mean.Variance + (ahead * ahead / leverage)), slope);
            misfit -= explained;
        }

        return misfit <= days.Length + (2.5 * Math.Sqrt(2 * days.Length)) ? trend : null;
    }
}
