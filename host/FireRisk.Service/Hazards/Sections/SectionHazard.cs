using FireRisk.Risk.Contacts;
using FireRisk.Risk.Sections;
using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;
using FireRisk.Service.Hazards.Contacts;
using FireRisk.Service.Hazards.Watching;
using FireRisk.Service.Words;
using static System.FormattableString;

namespace FireRisk.Service.Hazards.Sections;

/// <summary>A joint between two meters.</summary>
internal sealed class SectionHazard : SampledHazard
{
    public const string Id = "sections";

    public override string Name => Id;

    public override IReadOnlyList<AlertKind> Kinds => ContactHazard.Instance.Kinds;

    protected override bool IsFoundByComparing => true;

    /// <summary>Whether the section speaks for its place, instead of the whole loop from the supply.</summary>
    public static bool Judges(Section? section) =>
        section is { State: not (SectionState.Silent or SectionState.Misdescribed) } && section.Upstream is not null;

    /// <summary>A section that cannot vouch for its wiring yet leaves the word to a loop that can.</summary>
    public static bool Speaks(BoardCase board, Section? section)
    {
        bool isLoopBetter = section?.State is SectionState.Learning or SectionState.CannotResolve
            && board.Points.Where(point => point.Point.IsMain).Select(WatchedLoop.Of)
                .Any(loop => loop is not null && ContactWords.ConditionOf(loop.Status) == Condition.Healthy);
        return section is not null && !isLoopBetter;
    }

    /// <summary>
    /// Whether a loop's alarm is the sections' to tell: they have placed a joint on its way, or it comes from the same samples
    /// and
    /// the supply's seasons may have raised it. An alarm from before the first sample stands.
    /// </summary>
    public static bool Supersedes(LiveWatch? live, WatchedLoop loop)
    {
        long place = loop.Point.PlaceId;
        if (live is null || !loop.Point.IsMain || live.PointAt(place) is null)
        {
            return false;
        }

        bool hasUpstream = live.SectionTo(place) is { Upstream: not null } section && Judges(section);
        bool isFromSamples = loop.Tracker.Passive && !(loop.Status.AlarmSince < live.FirstSampleAt(place));
        return (hasUpstream && isFromSamples) || live.Concerning(place).Any(finding => finding.Joint is not null);
    }

    public static Condition ConditionOf(Section section) => section.State switch
    {
        SectionState.Alarm => Watch.ConditionOf(ContactWords.SeverityOf(section.Severity!.Value)),
        SectionState.Healthy => Condition.Healthy,
        SectionState.Learning => Condition.Learning,
        SectionState.Silent => Condition.Stale,
        _ => Condition.CannotResolve,
    };

    private static string Headline(JointStatus joint) =>
        $"A joint is heating: {joint.Where}. About {Figures.Watts(joint.Watts)} at full load.";

    protected override void ShowWatch(BoardCase board, LiveWatch live, WatchedPoint point)
    {
        if (live.SectionTo(board.Board.Id) is not { } section || point.Parent is null || !Speaks(board, section))
        {
            return;
        }

        string stretch =
            $"between {live.PointAt(WatchUnit.PlaceOf(section.Upstream ?? "0"))?.Name ?? "the supply"} and {point.Name}";
        DateTimeOffset heard = live.LastSampleAt(board.Board.Id);
        bool isOld = section.State != SectionState.Alarm && board.HasCome(heard + board.Monitoring.StaleAfter);
        string headline = section.State switch
        {
            _ when isOld || section.State == SectionState.Silent =>
                $"The last samples are too old to say how the joints {stretch} are.",
            SectionState.Alarm => $"A joint is heating {stretch}.",
            SectionState.Healthy => $"No joint is heating {stretch}.",
            SectionState.Misdescribed => live.MessagesAt(board.Board.Id).FirstOrDefault()?.Text ?? section.Summary,
            SectionState.Learning when section.Repair == RepairOutcome.Checking => $"The repair {stretch} is being checked.",
            SectionState.Learning => $"Still learning the wiring {stretch}.",
            _ => $"A joint {stretch} could pass its limit unseen.",
        };
        board.Show(new Watch(isOld ? Condition.Stale : ConditionOf(section), headline) { PlaceId = board.Board.Id });
    }

    protected override Finding Word(Finding finding, WatchFinding found, SiteSettings settings)
    {
        JointStatus joint = found.Joint!;
        DateTimeOffset? atLimit = joint.DaysToLimit is > 0 and < 365 ? found.LastSeen.AddDays(joint.DaysToLimit.Value / 2) : null;

        // The first joint has the cause that a loop's alert about it has, so that the two become one.
        return finding with
        {
            Cause = finding.Cause with { Detail = joint.Number == 0 ? "" : Invariant($"joint {joint.Number + 1}") },
            Headline = Headline(joint),
            Action = $"{ContactWords.Urgency(finding.Severity)} {found.Action}",
            InspectBy = atLimit < finding.InspectBy ? atLimit : finding.InspectBy,
            Size = joint.ExcessOhm / joint.LimitOhm,
            Watts = joint.Watts,
        };
    }
}
