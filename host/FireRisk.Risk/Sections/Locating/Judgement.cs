using FireRisk.Risk.Contacts;
using FireRisk.Risk.Sections.Checking;
using FireRisk.Risk.Sections.Fitting;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Sections.Locating;

/// <summary>
/// One look at one family. It follows the joints that are known, takes them out, and searches what is left for new ones.
/// </summary>
internal sealed class Judgement
{
    public const double Deviations = 3.4;

    private const int FollowedDays = 16;
    private const int MostNewJoints = 4;
    private const double CheckingDays = 14;
    private const double SettlingDays = 2;

    // The χ² by which one place must beat another. Until then a small joint waits, so that its first alert names the right one.
    private const double ClearLead = 8;
    private const double UrgentShareOfLimit = 0.75;

    private static readonly (int Days, double Deviations)[] Spans =
        [(1, 9), (2, 5), (4, 3.9), (8, Deviations), (16, Deviations), (Series.RecentDays, Deviations)];

    private readonly Lineup _lineup;
    private readonly Family _family;
    private readonly JointList _joints;
    private readonly double _day;
    private readonly double _today;
    private readonly RiseTable[] _spans;
    private readonly Lazy<RiseTable[]> _days;
    private readonly Dictionary<(Joint, RiseTable), Rise> _taken = [];
    private readonly Dictionary<Joint, double> _largestOhms = [];

    /// <param name="day">The end of the hours that have been fitted.</param>
    /// <param name="warmthSince">The allowance that the whole building's sections call for, from a day on.</param>
    public Judgement(Lineup lineup, JointList joints, double day, Func<double, double?> warmthSince)
    {
        (_lineup, _family, _joints, _day, _today) = (lineup, lineup.Family, joints, day, Math.Ceiling(day) - 1);
        _spans =
        [
            .. Spans.Select(span => new RiseTable(_family, _today - span.Days + 1, day, joints.RepairedDay)
            {
                Deviations = span.Deviations,
                Allowance = (_family.Upstream is null ? null : warmthSince(_today - span.Days + 1)) ?? _family.Allowance,
            }),
        ];
        _days = new(() => [.. Enumerable.Range(1, FollowedDays).Select(count => _today - FollowedDays + count)
            .Select(start => new RiseTable(_family, start, start + 1, joints.RepairedDay))]);
    }

    public void Run()
    {
        Joint[] known = [.. _joints.All.Where(joint => _joints.IsIn(joint, _family))];
        Joint[] open = [.. known.Where(joint => joint.IsOpen)];

        // Joints that share series are fitted in turn, each with the others taken out.
        foreach (Joint joint in open.Concat(open))
        {
            TakeOut(joint);
        }

        foreach (Joint joint in open)
        {
            Relocate(joint);
            Follow(joint);
        }

        for (int count = 0; count < MostNewJoints && Search() is { } rise; count++)
        {
            Raise(rise);
        }

        RaiseExcursions();
        foreach (Joint joint in known.Where(joint => joint.Repair == RepairOutcome.Checking))
        {
            CheckRepair(joint);
        }

        AcceptFalls();
    }

    private double Largest(Suspect suspect) =>
        _spans.Select(table => table.Fit(suspect).Excess).Select(excess => excess.Ohm - (2 * excess.DoubtOhm)).Append(0).Max();

    // On the day of a jump, some series have seen it and some not yet. That says nothing about where it is.
    private Rise Clearest(Joint joint)
    {
        double firstDay = joint.Alarm.Pattern == GrowthPattern.Sudden ? Math.Min(joint.Alarm.RaisedDay, _today) : 0;
        Suspect suspect = _joints.SuspectOf(joint);
        return _spans.Where(table => table.FromDay >= firstDay).Select(table => table.Fit(suspect)).MaxBy(rise => rise.Score);
    }

    // Until a jump has been placed by a whole day, a rise near it is most likely the same jump.
    private bool IsNearFreshJump(Suspect suspect) => _joints.All.Any(joint =>
        joint is { IsOpen: true, Alarm.Pattern: GrowthPattern.Sudden or GrowthPattern.Intermittent }
        && _day - joint.Alarm.RaisedDay < SettlingDays
        && _joints.IsIn(joint, _family)
        && (suspect.IsShared || joint.BeyondIds.Count > 1 || _joints.SuspectOf(joint).Overlaps(suspect)));

    private void TakeOut(Joint joint)
    {
        PutBack(joint);
        Suspect suspect = _joints.SuspectOf(joint);
        double largestOhm = _largestOhms[joint] = Largest(suspect);
        foreach (RiseTable table in _spans.Concat(_days.Value))
        {
            Rise rise = _taken[(joint, table)] = table.Fit(suspect);
            table.Subtract(suspect, Math.Max(0, rise.Excess.Ohm), largestOhm);
        }
    }

    private void PutBack(Joint joint)
    {
        foreach (RiseTable table in _spans.Concat(_days.Value))
        {
            if (_taken.Remove((joint, table), out Rise rise))
            {
                table.Subtract(rise.Suspect, -Math.Max(0, rise.Excess.Ohm), -_largestOhms[joint]);
            }
        }
    }

    private void Relocate(Joint joint)
    {
        PutBack(joint);
        Suspect suspect = _joints.SuspectOf(joint);
        Rise present = Clearest(joint);
        Rise best = _lineup.Rivals(present)[0];

        // While a meter beyond the joint is lost, the others cannot say that the joint has left it.
        bool isAllSeen = !suspect.Beyond.Except(_family.Points).Any();
        if (isAllSeen && best.Score > (1.02 * present.Score) + ClearLead && _lineup.IsBeyondDoubt(best))
        {
            joint.Place(_family.Upstream, best.Suspect);
            ProtectBaselines(best.Suspect, Math.Ceiling(joint.FoundDay) - 1, joint.Alarm.OnsetDay);
        }

        TakeOut(joint);
    }

    private DayEstimate[] Course(Joint joint)
    {
        DayEstimate[] days =
        [
            .. _days.Value.Select(table => new DayEstimate(table.FromDay, _taken[(joint, table)].Excess))
                .Where(day => day.Estimate.IsKnown),
        ];
        long chartedMs = joint.Days.Points.Select(point => point.TimeMs).LastOrDefault(Ms.Never);
        foreach ((double day, Estimate excess) in days.Where(day => day.Day * Ms.Day >= chartedMs))
        {
            joint.Days.Set((long)day * Ms.Day, excess.Ohm - (2 * excess.DoubtOhm), excess.Ohm + (2 * excess.DoubtOhm));
        }

        return days;
    }

    private void Follow(Joint joint)
    {
        Estimate now = Trend.Of(Course(joint), isGrowing: true).Now;
        if (now.IsKnown)
        {
            joint.Alarm.Follow(_day, now.Ohm, now.DoubtOhm);
            joint.SeenDay = _day;
        }

        joint.Alarm.Escalate(_lineup.LimitOhm(_joints.SuspectOf(joint)));
    }

    private Rise? Search()
    {
        // A night's few load steps are too little to go by.
        IEnumerable<Rise> risen = _spans.Skip(_family is LoadSteps ? 1 : 0)
            .SelectMany(table => _lineup.Suspects.Select(table.Fit)).Where(_lineup.IsBeyondDoubt);
        foreach (Rise rise in risen.OrderByDescending(rise => rise.Score).DistinctBy(rise => rise.Suspect))
        {
            Rise[] rivals = _lineup.Rivals(rise);
            Rise best = rivals[0];
            bool isContested =
                rivals.Any(rival => best.Score - rival.Score < ClearLead && IsElsewhere(best.Suspect, rival.Suspect));
            bool isUrgent = best.Excess.Ohm >= UrgentShareOfLimit * _lineup.LimitOhm(best.Suspect);
            if (_lineup.IsBeyondDoubt(best) && IsConfirmed(best) && (isUrgent || !isContested) && !IsNearFreshJump(best.Suspect))
            {
                return best;
            }
        }

        return null;
    }

    // One day can mislead, as when a load with no meter happened to run together with the only one that has.
    private bool IsConfirmed(Rise rise)
    {
        bool isPlain = rise.Excess.Ohm > Math.Max(2 * _lineup.LimitOhm(rise.Suspect), Spans[0].Deviations * rise.Excess.DoubtOhm);
        int daysRisen = _days.Value.Select(table => table.Fit(rise.Suspect).Excess)
            .Count(excess => excess.Ohm > Math.Max(rise.Excess.Ohm / 2, 1.5 * excess.DoubtOhm));
        return isPlain || daysRisen > 1;
    }

    private static bool IsElsewhere(Suspect one, Suspect other) =>
        one.Conductor != other.Conductor || one.IsShared != other.IsShared;

    private void Raise(Rise rise)
    {
        Suspect suspect = rise.Suspect;
        Joint? earlier = Earlier(suspect);
        if (earlier is { IsOpen: true })
        {
            Absorb(earlier, rise);
            return;
        }

        Joint joint = Open(earlier, suspect);
        (double onsetDay, Estimate now) = Trend.Ramp([.. Course(joint).DefaultIfEmpty(new(rise.Table.FromDay, rise.Excess))]);
        Estimate before = _taken[(joint, _days.Value[^3])].Excess;
        bool isSudden = rise.Table.FromDay >= _today - 1 && before.Ohm + (2 * before.DoubtOhm) < now.Ohm / 2;
        if (isSudden)
        {
            (onsetDay, now) = (rise.Table.FromDay, rise.Excess);
        }

        joint.Alarm.Raise(_day, onsetDay, now.Ohm, now.DoubtOhm, isSudden ? GrowthPattern.Sudden : GrowthPattern.Steady);
        joint.Alarm.Escalate(_lineup.LimitOhm(suspect));
        ProtectBaselines(suspect, rise.Table.FromDay, onsetDay);
    }

    // A baseline that was still being learned gives up the days that hold the joint, if it has enough without them.
    private static void ProtectBaselines(Suspect suspect, double risenDay, double onsetDay)
    {
        double soundDay = Math.Min(risenDay, Math.Floor(onsetDay) - 1);
        IEnumerable<Channel> channels = suspect.Beyond.SelectMany(point => point.Channels);
        foreach (Series series in channels.SelectMany(channel => channel.Fit.Series).OfType<Series>())
        {
            series.EndBaseline(series.BaselineBefore(soundDay).Days >= Section.LearningDays ? soundDay : risenDay);
        }
    }

    // The joint that this rise may be again: one that was repaired, or one that was found with other meters around it.
    private Joint? Earlier(Suspect suspect) => _joints.Along(_family.Upstream, suspect.Beyond)
        .FirstOrDefault(joint =>
            !joint.IsOpen || !_joints.IsIn(joint, _family) || !IsElsewhere(_joints.SuspectOf(joint), suspect));

    private Joint Open(Joint? repaired, Suspect suspect)
    {
        Joint joint = repaired ?? _joints.Add(_day, _family.Upstream, suspect);
        joint.Place(_family.Upstream, suspect);
        joint.Repair = repaired is null ? RepairOutcome.None : RepairOutcome.DidNotWork;
        joint.SeenDay = _day;
        TakeOut(joint);
        return joint;
    }

    // More of a joint that is already open. A merged section shows what it has gained since the meter between was lost.
    private void Absorb(Joint joint, Rise rise)
    {
        WatchedPoint[] placed = _joints.SuspectOf(joint).Beyond;
        if (!_joints.IsIn(joint, _family))
        {
            bool isMeasuredBetter = placed.All(point => point.IsLive) && _joints.UpstreamOf(joint)?.IsLive != false;
            if (isMeasuredBetter)
            {
                joint.Place(_family.Upstream, rise.Suspect);
            }
            else
            {
                double lastSeenOhm = joint.Days.Points.Select(point => point.Middle).LastOrDefault();
                joint.Alarm.Follow(_day, lastSeenOhm + rise.Excess.Ohm, rise.Excess.DoubtOhm);
                joint.Alarm.Escalate(_lineup.LimitOhm(_joints.SuspectOf(joint)));
                joint.SeenDay = _day;
            }
        }

        double largestOhm = Largest(rise.Suspect);
        foreach (RiseTable table in _spans)
        {
            table.Subtract(rise.Suspect, Math.Max(0, table.Fit(rise.Suspect).Excess.Ohm), largestOhm);
        }
    }

    private void RaiseExcursions()
    {
        foreach (Channel channel in _family.Channels.Where(channel => channel.Fit.Excursions.IsMet))
        {
            channel.Fit.Excursions.IsMet = false;
            (double firstDay, double ohm) =
                (channel.Fit.Excursions.Repeated.FirstDay, channel.Fit.Excursions.Repeated.TypicalOhm);
            var suspect = new Suspect([channel.Point], null);
            bool isStale = firstDay < _joints.RepairedDay(channel.Point);
            if (isStale || DescriptionMessages.IsMisplaced(channel.Point) || IsNearFreshJump(suspect))
            {
                continue;
            }

            Joint? joint = _joints.Along(_family.Upstream, suspect.Beyond).OrderByDescending(joint => joint.IsOpen)
                .FirstOrDefault();
            if (joint is not { IsOpen: true })
            {
                joint = Open(joint, suspect);
                joint.Alarm.Raise(_day, firstDay, ohm, ohm / 10, GrowthPattern.Intermittent);
            }
            else if (ohm > 2 * joint.Alarm.ExcessOhm)
            {
                joint.Alarm.FollowFlare(_day, ohm, ohm / 10);
            }

            joint.Alarm.Escalate(_lineup.LimitOhm(_joints.SuspectOf(joint)));
        }
    }

    // A repair that did not work has been found by the search, as a rise.
    private void CheckRepair(Joint joint)
    {
        Estimate left = _spans[^2].Fit(_joints.SuspectOf(joint)).Excess;
        double days = _day - Ms.Days(joint.RepairedMs);
        double fewestDays = joint.Alarm.Pattern == GrowthPattern.Intermittent ? CheckingDays : 3;
        if (days >= fewestDays && left.Ohm + (2 * left.DoubtOhm) < joint.Alarm.ExcessOhm / 2)
        {
            joint.Repair = RepairOutcome.Worked;
        }
        else if (days >= CheckingDays)
        {
            joint.Repair = RepairOutcome.CannotTell;
        }
    }

    // Wiring that has become better for good gets a new baseline. The old one would hide a joint of that size.
    private void AcceptFalls()
    {
        foreach (Suspect suspect in _lineup.Suspects.Where(suspect => !suspect.IsShared))
        {
            Rise[] falls = [_spans[1].Fit(suspect), _spans[3].Fit(suspect)];
            bool hasFallen = falls.All(fall => -fall.Excess.Ohm > Lineup.ThresholdOhm(
                _lineup.LimitOhm(suspect), 2 * _family.Allowance * fall.HealthyOhm, 5 * fall.Excess.DoubtOhm));
            if (hasFallen && !_joints.Along(_family.Upstream, suspect.Beyond).Any(joint => joint.IsOpen))
            {
                foreach (Series? series in suspect.Beyond[0].Channels.SelectMany(channel => channel.Fit.Series))
                {
                    series?.Restart(_today);
                }
            }
        }
    }
}
