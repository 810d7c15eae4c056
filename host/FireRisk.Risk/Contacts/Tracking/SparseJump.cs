namespace FireRisk.Risk.Contacts.Tracking;

/// <summary>
/// Finds a jump among few and noisy readings, where some after it stand out and others do not. These are Page's cumulative
/// sums for jumps of several sizes, each allowing for wild readings. They judge by the level from before the jump, which the
/// filter would otherwise follow.
/// </summary>
internal sealed class SparseJump
{
    private const double FalseAlarmsPerYear = 0.005;
    private const double WildShare = 0.02;
    private const double WildDeviations = 5;
    private const double ShortestDays = 0.25;

    // Over longer than this the level may have moved with the season. That is for the ramps to judge.
    private const double LongestDays = 14;
    private const int FewestReadings = 3;

    private static readonly double[] Deviations = [1.5, 3, 6];

    private readonly Run[] _runs = new Run[Deviations.Length];

    public void Clear() => Array.Clear(_runs);

    /// <param name="residualOhm">Over what the filter expected.</param>
    /// <param name="learnedOhm">How far the reading before moved what the filter expects.</param>
    public HighSpell? Add(
        double day, double residualOhm, double learnedOhm, double modelVariance, double noiseVariance, ReadingNoise noise)
    {
        HighSpell? confirmed = null;
        for (int i = 0; i < _runs.Length; i++)
        {
            ref Run run = ref _runs[i];
            if (run.Evidence > 0 && day - run.StartDay <= LongestDays)
            {
                run.FollowedOhm += learnedOhm;
            }
            else
            {
                run = new Run { StartDay = day, LevelVariance = modelVariance };
            }

            // The error of the level is common to the whole run, so it does not average out.
            double riseOhm = residualOhm + run.FollowedOhm;
            double deviation = Math.Sqrt(noiseVariance + (run.LevelVariance * (run.Readings + 1)));
            double jumpOhm = Deviations[i] * noise.Ohm;
            run.Evidence += Math.Log(Density((riseOhm - jumpOhm) / deviation) / Density(riseOhm / deviation)) / noise.Redundancy;
            run.Readings++;
            run.SumOhm += riseOhm / noiseVariance;
            run.Precision += 1 / noiseVariance;
            if (run.Readings >= FewestReadings && day - run.StartDay >= ShortestDays
                && run.Evidence > Math.Log(365.25 / noise.IntervalDays / FalseAlarmsPerYear))
            {
                confirmed = new HighSpell(run.StartDay, run.SumOhm / run.Precision, Sustained: true);
            }
        }

        return confirmed;
    }

    public void Keep(Snapshot snapshot) => snapshot.Fields(_runs);

    // Normal, with a Cauchy tail for the wild ones.
    private static double Density(double score) => Math.Exp(-score * score / 2)
        + (WildShare / WildDeviations / (1 + (score * score / (WildDeviations * WildDeviations))));

    private struct Run
    {
        public double Evidence;
        public double StartDay;
        public double FollowedOhm;
        public double LevelVariance;
        public double SumOhm;
        public double Precision;
        public long Readings;
    }
}
