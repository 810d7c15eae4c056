using System.Runtime.CompilerServices;
using FireRisk.Risk.Sections;
using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;
using FireRisk.Service.Evidence;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Hazards.Watching;

/// <summary>
/// What a unit's watch says of all the samples, repairs and decisions in one snapshot. Hazards and pages share it.
/// </summary>
internal sealed class LiveWatch
{
    private const long LongestCatchUpMs = Ms.Day + Ms.Hour;

    private static readonly string[] PassingKinds = [AlertKind.Overheating, AlertKind.ResidualCurrent, AlertKind.Voltage];
    private static readonly ConditionalWeakTable<Sql, Dictionary<long, LiveWatch?>> BySnapshot = [];

    private readonly BuildingWatch _watch;
    private readonly WatchUnit _unit;

    private LiveWatch(Sql sql, WatchUnit unit)
    {
        var run = new WatchRun(sql, unit);
        (_watch, _unit, IsBehind) = (run.Watch, unit, unit.LastMs - run.UntilMs > LongestCatchUpMs);
        if (!IsBehind)
        {
            run.FeedRest();
        }

        foreach (string kind in _watch.Findings.Select(finding => finding.Kind).Intersect(PassingKinds).ToArray())
        {
            foreach (Decision decision in Decision.On(sql, kind, unit.PlaceIds))
            {
                _watch.Dismiss(kind, WatchUnit.PointOf(decision.BoardId), decision.EvidenceTo);
            }
        }

        (Findings, Sections, Messages) = (_watch.Findings, _watch.Sections, _watch.Messages);
    }

    /// <summary>A backlog is being taken in, so this speaks of the past.</summary>
    public bool IsBehind { get; }

    public DateTimeOffset LastSample => Ms.Time(_unit.LastMs);

    public SiteSettings Settings => _unit.Settings;

    public IReadOnlyList<WatchFinding> Findings { get; }

    public IReadOnlyList<Section> Sections { get; }

    public IReadOnlyList<WatchMessage> Messages { get; }

    /// <summary>Null for a unit with no samples.</summary>
    /// <param name="sql">A snapshot.</param>
    public static LiveWatch? Of(Sql sql, Site site, long unitId)
    {
        Dictionary<long, LiveWatch?> known = BySnapshot.GetOrCreateValue(sql);
        if (!known.TryGetValue(unitId, out LiveWatch? live))
        {
            WatchUnit? unit = unitId == Estate.Places.Unassigned ? null : WatchUnit.Find(sql, site, unitId);
            live = known[unitId] = unit is { Points.Count: > 0 } ? new LiveWatch(sql, unit) : null;
        }

        return live;
    }

    /// <summary>For those that can do without it. The hazards that cannot say that its saved state is damaged.</summary>
    public static LiveWatch? OrNone(Sql sql, Site site, long unitId)
    {
        try
        {
            return Of(sql, site, unitId);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    public static LiveWatch? OrNone(BoardCase board) => OrNone(board.Sql, board.Site, WatchUnit.IdOf(board.Board));

    public static LiveWatch? Of(BoardCase board) => Of(board.Sql, board.Site, WatchUnit.IdOf(board.Board));

    public static LiveWatch? Of(BuildingCase building) => Of(building.Sql, building.Site, building.Id);

    public WatchedPoint? PointAt(long place) => _watch.Points.FirstOrDefault(point => point.Id == WatchUnit.PointOf(place));

    public DateTimeOffset FirstSampleAt(long place) => Ms.Time(_unit.Sampled.Single(one => one.PlaceId == place).FirstMs);

    public DateTimeOffset LastSampleAt(long place) => Ms.Time(_unit.Sampled.Single(one => one.PlaceId == place).LastMs);

    public Section? SectionTo(long place) => Sections.FirstOrDefault(section => section.Point == WatchUnit.PointOf(place));

    public IEnumerable<WatchMessage> MessagesAt(long place) =>
        Messages.Where(message => message.Point == WatchUnit.PointOf(place));

    /// <summary>Those that lie at the place, or that it is behind.</summary>
    public IEnumerable<WatchFinding> Concerning(long place) =>
        Findings.Where(finding => finding.Points.Append(finding.Point).Contains(WatchUnit.PointOf(place)));
}
