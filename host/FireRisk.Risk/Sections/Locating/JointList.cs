using FireRisk.Risk.Contacts;
using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Sections.Fitting;
using FireRisk.Risk.Watching;
using static System.FormattableString;

namespace FireRisk.Risk.Sections.Locating;

/// <summary>A building's joints: those that are open, and those repaired so lately that they could come back.</summary>
internal sealed class JointList(IReadOnlyList<WatchedPoint> points)
{
    private readonly Dictionary<string, WatchedPoint> _byId = points.ToDictionary(point => point.Id);
    private readonly List<Joint> _joints = [];

    /// <summary>Those whose places are still described.</summary>
    public IEnumerable<Joint> All => _joints.Where(joint => SuspectOf(joint).Beyond.Length > 0);

    public WatchedPoint? UpstreamOf(Joint joint) => _byId.GetValueOrDefault(joint.UpstreamId ?? "");

    public Suspect SuspectOf(Joint joint) =>
        new(joint.BeyondIds.Select(_byId.GetValueOrDefault).OfType<WatchedPoint>(), joint.Conductor);

    /// <summary>Whether the family measures the joint as it was found, with no meter lost or added around it.</summary>
    public bool IsIn(Joint joint, Family family) =>
        UpstreamOf(joint) == family.Upstream && SuspectOf(joint).Beyond.Intersect(family.Points).Any();

    /// <summary>The joints that lie somewhere on the way from a meter to these points.</summary>
    public IEnumerable<Joint> Along(WatchedPoint? upstream, IEnumerable<WatchedPoint> beyond) => All.Where(
        joint => Way(UpstreamOf(joint), SuspectOf(joint).Beyond).Intersect(Way(upstream, beyond)).Any());

    public Joint Add(double day, WatchedPoint? upstream, Suspect suspect)
    {
        var joint = new Joint
        {
            Key = Invariant($"joint {suspect.Beyond[0].Id} {suspect.Conductor} {day:0.000}"),
            Number = Enumerable.Range(0, _joints.Count + 1).First(number => _joints.All(other => other.Number != number)),
            FoundDay = day,
        };
        joint.Place(upstream, suspect);
        _joints.Add(joint);
        return joint;
    }

    public double RepairedDay(WatchedPoint point) => Ms.Days(
        _joints.Where(joint => joint.BeyondIds.Contains(point.Id)).Select(joint => joint.RepairedMs).DefaultIfEmpty(Ms.Never)
            .Max());

    public void NoteRepairs()
    {
        foreach (Joint joint in All)
        {
            Suspect suspect = SuspectOf(joint);
            long aboveMs = suspect.IsShared ? UpstreamOf(joint)?.JointRepairedMs ?? Ms.Never : Ms.Never;
            joint.NoteRepair(Math.Max(aboveMs, suspect.Beyond.Max(point => point.JointRepairedMs)));
        }
    }

    public void ForgetRepaired(double day) => _joints.RemoveAll(
        joint => joint.Repair is RepairOutcome.Worked or RepairOutcome.CannotTell
            && day - Ms.Days(joint.RepairedMs) > Joint.RelapseDays);

    public void Keep(Snapshot snapshot)
    {
        int count = snapshot.Count(_joints.Count);
        for (int index = 0; index < count; index++)
        {
            if (index == _joints.Count)
            {
                _joints.Add(new Joint());
            }

            _joints[index].Keep(snapshot);
        }
    }

    // Each point stands for its own feed.
    private static IEnumerable<WatchedPoint> Way(WatchedPoint? upstream, IEnumerable<WatchedPoint> beyond) =>
        beyond.SelectMany(point => point.Ancestors.TakeWhile(above => above != upstream).Prepend(point));
}
