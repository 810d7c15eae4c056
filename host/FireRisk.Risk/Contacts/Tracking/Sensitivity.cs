namespace FireRisk.Risk.Contacts.Tracking;

/// <summary>What a track that has raised no alarm could still be hiding.</summary>
internal static class Sensitivity
{
    private const double TypicalRampDays = 30;

    // The share of its threshold from which a ramp begins to count; it counts in full from twice that.
    private const double FirstSuspicion = 0.35;

    /// <summary>The size at which a ramp of a month reaches its threshold, from the wander, the noise and the season.</summary>
    public static double SmallestDetectableOhm(LoopTrack track)
    {
        // The end of a ramp fitted to n readings has three times the variance of their mean.
        double readings = Math.Max(3, TypicalRampDays / (track.Noise.IntervalDays * track.Noise.Redundancy));
        double variance = (2 * track.WanderOhm * track.WanderOhm) + (3 * track.Noise.Variance / readings)
            + track.Model.SeasonVariance;
        double leastOhm = Math.Max(track.SmallestAlertOhm, track.HiddenBySeasonOhm);
        return Math.Max(leastOhm, track.Ramps.Threshold(TypicalRampDays) * Math.Sqrt(variance));
    }

    /// <summary>
    /// The filter takes a rise for healthy until it alerts, and understates it. A neighbour's alarm is judged against this
    /// meter, so evidence that is short of alerting counts here in proportion.
    /// </summary>
    public static ContactRise SuspectedRise(LoopTrack track, bool learned)
    {
        if (track.Highs.UnconfirmedOhm is { } jumpOhm)
        {
            return new ContactRise(jumpOhm, Math.Max(track.Noise.Ohm, jumpOhm / 2), null, IsKnown: true);
        }

        double excessOhm = track.Model.ExcessOhm;
        double variance = track.HasBaseline ? track.Model.ExcessVariance : track.Noise.Variance;
        (Ramp ramp, double share) = track.Ramps.Strongest(track.Day, 0, FirstSuspicion);
        double belief = Math.Clamp((share / FirstSuspicion) - 1, 0, 1);
        if (belief > 0)
        {
            double reach = belief * ramp.Correction(track.Day)[Terms.Excess];
            excessOhm += reach * ramp.OhmPerDay;
            variance += reach * reach * ramp.RateVariance;
        }

        return new ContactRise(excessOhm, Math.Sqrt(variance), null, learned);
    }
}
