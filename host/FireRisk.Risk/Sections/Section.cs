using FireRisk.Risk.Contacts;
using FireRisk.Risk.Sections.Checking;
using FireRisk.Risk.Sections.Fitting;
using FireRisk.Risk.Sections.Locating;
using FireRisk.Risk.Watching;
using static System.FormattableString;

namespace FireRisk.Risk.Sections;

/// <summary>Only <see cref="Healthy"/> may be shown as good.</summary>
internal enum SectionState
{
    Learning,
    Healthy,
    CannotResolve,
    Alarm,
    Silent,
    Misdescribed,
}

/// <summary>The resistance of line and neutral together on one phase, with its 95 % interval.</summary>
/// <param name="Phase">0 where it is unknown, or there is only one.</param>
internal sealed record PhaseResistance(int Phase, double Ohm, double Low, double High, IReadOnlyList<TracePoint> Days);

/// <summary>The wiring from a point to the next live meter upstream, or to the supply.</summary>
/// <param name="Upstream">Null for the supply.</param>
internal sealed record Section(string? Upstream, string Point, string Name, SectionState State, double RatedAmps)
{
    public const int LearningDays = 7;

    private const double LeastJudgedAmps = 16;

    // A clamp's error in gain, and the copper's change with the day's warmth.
    private const double SystematicShare = 0.012;

    /// <summary>The state of the point's own feed, leaving out a joint in wiring that it shares with others.</summary>
    public SectionState FeedState { get; private init; }

    public string Summary { get; private init; } = "";

    /// <summary>
    /// The neighbour whose voltage stands in for a meter upstream. The section then begins where their feeds part.
    /// </summary>
    public string? ComparedWith { get; private init; }

    /// <summary>Empty until there is an estimate.</summary>
    public IReadOnlyList<PhaseResistance> Phases { get; private init; } = [];

    public PhaseResistance? Highest => Phases.MaxBy(phase => phase.Ohm);

    /// <summary>The smallest joint that would alert within about a week.</summary>
    public double? SmallestOhm { get; private init; }

    /// <summary>The highest current of ten minutes in 90 days, and at least 16 A. What can be resolved is judged at it.</summary>
    public double CarriedAmps { get; private init; }

    public ContactSeverity? Severity { get; private init; }

    public RepairOutcome Repair { get; private init; }

    /// <param name="family">Null while the point is compared with nothing.</param>
    public static Section Of(WatchedPoint point, Family? family, JointList joints, double day)
    {
        WatchedPoint? upstream = Families.UpstreamOf(point);
        Channel[] channels = [.. point.Channels.Where(channel => family?.Channels.Contains(channel) == true)];
        Joint[] along = [.. joints.Along(upstream, [point])];
        ContactSeverity? severity = along.Where(joint => joint.IsOpen).Max(joint => (ContactSeverity?)joint.Alarm.Severity);
        double[] smallest = [.. channels.Select(channel => Smallest(channel, family!, day)).DefaultIfEmpty(double.NaN)];
        var section = new Section(
            upstream?.Id, point.Id, $"{upstream?.Name ?? "Supply"} to {point.Name}", default, point.Description.RatedAmps)
        {
            ComparedWith = family is VoltageDifferences { Upstream: null } pairs ? pairs.ReferenceOf(channels[0]).Point.Id : null,
            Phases = [.. channels.Select(channel => Resistance(channel, joints, severity is not null)).OfType<PhaseResistance>()],
            SmallestOhm = smallest.All(double.IsFinite) ? smallest.Max() : null,
            CarriedAmps = point.Channels.Select(channel => channel.Peak.Amps).Append(LeastJudgedAmps).Max(),
            Severity = severity,
            Repair = along.MaxBy(joint => joint.RepairedMs)?.Repair ?? RepairOutcome.None,
        };
        bool isLearning = smallest.Any(double.IsNaN);
        (SectionState state, string summary) = section.Verdict(point, isLearning);
        bool isOwn = along.Any(joint => joint.IsOpen && joint.BeyondIds.Count == 1);
        SectionState feed = isOwn ? state : (section with { Severity = null }).Verdict(point, isLearning).State;
        return section with { State = state, FeedState = feed, Summary = summary };
    }

    private static PhaseResistance? Resistance(Channel channel, JointList joints, bool isGrowing)
    {
        (Estimate now, double ohmPerDay) = channel.Fit.Own.TrendSince(joints.RepairedDay(channel.Point), isGrowing);

        // A line lags a path that bends, by about a day's growth.
        double margin = 1.96 * Math.Sqrt(now.Variance + Math.Pow(SystematicShare * now.Ohm, 2) + (ohmPerDay * ohmPerDay));
        return now.IsKnown
            ? new PhaseResistance(channel.Phase, now.Ohm, now.Ohm - margin, now.Ohm + margin, channel.Fit.Days.Points)
            : null;
    }

    // NaN while the baseline is being learned, and infinite with no load in the last week.
    private static double Smallest(Channel channel, Family family, double day)
    {
        (Estimate baseline, long days) = channel.Fit.Own.BaselineBefore(day - 1);
        double variance = baseline.Variance + channel.Fit.Own.Between(day - 8, day + 1).Variance;
        double doubtOhm = Judgement.Deviations * Math.Sqrt(variance);
        return days < LearningDays
            ? double.NaN
            : Lineup.ThresholdOhm(channel.Point.LimitOhm, family.Allowance * baseline.Ohm, doubtOhm);
    }

    private (SectionState State, string Summary) Verdict(WatchedPoint point, bool isLearning)
    {
        if (Severity is not null)
        {
            return (SectionState.Alarm, "A joint has been found in it.");
        }

        if (!point.IsLive)
        {
            return (SectionState.Silent, "Its meter is silent, so it is not watched.");
        }

        if (DescriptionMessages.IsMisplaced(point))
        {
            return (SectionState.Misdescribed, "The samples contradict the description, so it is not judged.");
        }

        if (Repair == RepairOutcome.Checking)
        {
            return (SectionState.Learning, "The repair is being checked, which takes some days with load.");
        }

        if (isLearning)
        {
            return (SectionState.Learning,
                "Still learning: it needs a week of days with load. A large jump alerts from the third.");
        }

        if (SmallestOhm is not { } ohm)
        {
            return (SectionState.CannotResolve, "Cannot resolve its limit: it has carried too little load in the last week.");
        }

        double watts = ohm * CarriedAmps * CarriedAmps;
        string shows = $"A joint of {Words.Milliohms(ohm)} would show: "
            + Invariant($"{Words.Watts(watts)} at the {CarriedAmps:0} A that it is judged at, ")
            + Invariant($"and {Words.Watts(ohm * RatedAmps * RatedAmps)} at its rated {RatedAmps:0.#} A.");
        return watts < point.Settings.HeatingLimitWatts
            ? (SectionState.Healthy, $"No rise in resistance. {shows}")
            : (SectionState.CannotResolve,
                Invariant($"Cannot resolve its limit of {point.Settings.HeatingLimitWatts:0.#} W. {shows}"));
    }
}
