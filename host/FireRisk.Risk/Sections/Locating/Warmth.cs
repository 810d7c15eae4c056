using FireRisk.Risk.Sections.Fitting;

namespace FireRisk.Risk.Sections.Locating;

/// <summary>
/// Warm copper raises all of a building's sections by the same share, and a joint raises few. So the others say how much to
/// allow.
/// </summary>
internal static class Warmth
{
    private const int FewestSections = 4;

    // One flat can be some kelvin warmer than the rest.
    private const double OwnShare = 0.025;
    private const double MostShare = 0.09;

    /// <summary>The share by which a healthy section may have risen in these days. Null with too few to compare.</summary>
    public static double? AllowanceSince(double fromDay, IEnumerable<Family> families)
    {
        double[] shares =
        [
            .. families.Where(family => family.Upstream is not null).SelectMany(family => family.Channels)
                .Select(channel => ShareRisen(channel.Fit.Own, fromDay)).OfType<double>().Order(),
        ];
        if (shares.Length < FewestSections)
        {
            return null;
        }

        double median = (shares[shares.Length / 2] + shares[(shares.Length - 1) / 2]) / 2;
        return Math.Clamp(median + OwnShare, OwnShare, MostShare);
    }

    private static double? ShareRisen(Series own, double fromDay)
    {
        (Estimate baseline, Estimate recent) =
            (own.BaselineBefore(fromDay).Baseline, own.Between(fromDay, double.PositiveInfinity));
        bool isPrecise = Math.Sqrt(baseline.Variance + recent.Variance) < 0.05 * baseline.Ohm;
        return isPrecise ? (recent.Ohm / baseline.Ohm) - 1 : null;
    }
}
