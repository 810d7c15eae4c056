using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Portfolio;

/// <summary>The state of a board or of one of its circuits, in one word and one sentence.</summary>
internal sealed record Standing(Condition Condition, string Headline)
{
    /// <summary>Orders those of one condition and deadline: the share of the way to the limit.</summary>
    public double Urgency { get; init; }

    /// <summary>The board or circuit that it is about, unless it is about a meter.</summary>
    public long? PlaceId { get; init; }

    public double? Watts { get; init; }

    public DateTimeOffset? InspectBy { get; init; }

    /// <summary>Null for one that has no alert, or whose alert a person has closed.</summary>
    public long? AlertId { get; init; }
}

/// <summary>All that is known of one board, from which its own state and those of its circuits are both worked out.</summary>
internal sealed class BoardPicture(long board, BoardWatches watches, List<Finding> findings, List<Alert> alerts)
{
    private static readonly Standing Unknown = new(Condition.NoData, "No readings yet.");

    public IReadOnlyList<string> NotWatched => watches.NotWatched;

    public IReadOnlyList<Finding> Findings => findings;

    /// <summary>Unresolved, with those that it shares with other boards.</summary>
    public IReadOnlyList<Alert> Alerts => alerts;

    public static Dictionary<long, BoardPicture> Of(Sql sql, params long[] boards)
    {
        Dictionary<long, BoardWatches> watches = WatchTable.Of(sql, boards);
        List<Finding> findings = FindingTable.Concerning(sql, boards);
        List<Alert> alerts = AlertQueries.OfBoards(sql, boards);
        return boards.ToDictionary(board => board, board =>
        {
            List<Finding> its = findings.FindAll(finding => finding.Cause.BoardId == board || finding.AlsoOn.Contains(board));
            List<Alert> open = alerts.FindAll(
                alert => alert.BoardId == board || its.Exists(finding => finding.Id == alert.FindingId));
            return new BoardPicture(board, watches.GetValueOrDefault(board) ?? BoardWatches.None(), its, open);
        });
    }

    public Standing OfBoard() => Worst([.. Dangers(), .. Watched(watches.Watches.Where(watch => !watch.IsAside))]);

    /// <summary>
    /// A circuit's good state is only as good as the meter behind it. A danger stands whatever has become of that.
    /// </summary>
    public Standing OfPoint(Point point)
    {
        Standing own = Worst(
        [
            .. Dangers().Where(danger => danger.PlaceId == point.PlaceId),
            .. Watched(watches.Watches.Where(watch => watch.PointId == point.Id)),
        ]);
        return own != Unknown && MeterTrouble() is { } trouble && trouble > own.Condition
            ? new Standing(trouble, $"Its present state is unknown. When last measured: {own.Headline}")
            : own;
    }

    /// <summary>Why the point's loop readings cannot speak for today; null if they can.</summary>
    public Condition? DoubtAbout(Point point) =>
        MeterTrouble() ?? (watches.Watches.Exists(
            watch => watch.PointId == point.Id && watch.Condition == Condition.Stale) ? Condition.Stale : null);

    public Condition? MeterTrouble() => Dangers().Concat(Watched(watches.Watches))
        .Where(other => other is { PlaceId: null, Condition: Condition.Silent or Condition.Faulty }).Max(
            other => (Condition?)other.Condition);

    private static Standing Worst(List<Standing> candidates) => candidates
        .OrderByDescending(one => one.Condition).ThenBy(one => one.InspectBy ?? DateTimeOffset.MaxValue)
        .ThenByDescending(one => one.Urgency).ThenBy(one => one.Headline, StringComparer.Ordinal).FirstOrDefault() ?? Unknown;

    private IEnumerable<Standing> Dangers()
    {
        foreach (Finding finding in findings.Where(finding => AlertKind.IsHazard(finding.Cause.Kind)))
        {
            yield return new Standing(Watch.ConditionOf(finding.Severity), finding.Headline)
            {
                Urgency = finding.Size ?? 0,
                PlaceId = finding.Cause.BoardId == board ? finding.Cause.PlaceId : board,
                Watts = finding.Watts,
                InspectBy = finding.InspectBy,
                AlertId = alerts.Find(alert => alert.FindingId == finding.Id)?.Id,
            };
        }

        foreach (Alert alert in alerts.Where(alert => alert.FindingId is null))
        {
            if (AlertKind.IsHazard(alert.Kind))
            {
                yield return new Standing(Watch.ConditionOf(alert.Severity), alert.Headline)
                {
                    PlaceId = alert.PlaceId,
                    InspectBy = alert.InspectBy,
                    AlertId = alert.Id,
                };
            }
            else if (alert.Returned)
            {
                yield return new Standing(Condition.Faulty, "The meter's fault comes and goes.") { AlertId = alert.Id };
            }
        }
    }

    // A finding says where the fault is, which a point cannot know by itself, so it speaks in place of the point's own alarm.
    private IEnumerable<Standing> Watched(IEnumerable<Watch> some) => some
        .Where(watch => watch.Condition < Condition.Advisory || !findings.Exists(finding => finding.Hazard == watch.Hazard))
        .Select(watch => new Standing(watch.Condition, watch.Headline) { Urgency = watch.Urgency, PlaceId = watch.PlaceId });
}
