using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Sections.Fitting;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Sections.Checking;

/// <summary>
/// Checks where a point is fed from. A load that switches there must show on every meter upstream of it, and on no other.
/// A round of steps decides, and the next round begins a day later.
/// </summary>
internal sealed class TreeCheck
{
    private const double SmallestStepAmps = 2;
    private const int StepsInRound = 12;
    private const double RestSeconds = 86_400;

    private readonly Dictionary<string, Tally> _tallies = [];
    private int _steps;
    private double _restUntilSeconds;
    private string _deniedBy = "";
    private string _carrier = "";

    /// <summary>The meter that is described as upstream, and does not carry this point's load.</summary>
    public string? DeniedBy => _deniedBy.Length > 0 ? _deniedBy : null;

    /// <summary>A meter that carries its load, and is not described as upstream.</summary>
    public string? Carrier => _carrier.Length > 0 ? _carrier : null;

    public void AddFrame(Channel channel, IReadOnlyList<WatchedPoint> points)
    {
        Timeline line = channel.Timeline;
        double step = line.Now.Amps - line.Before.Amps;
        if (Math.Abs(step) < SmallestStepAmps || line.Now.Seconds < _restUntilSeconds || _steps == StepsInRound || !IsClean(line))
        {
            return;
        }

        foreach (WatchedPoint other in points.Where(other => other != channel.Point))
        {
            Count(other, line, step);
        }

        if (++_steps == StepsInRound)
        {
            _restUntilSeconds = line.Now.Seconds + RestSeconds;
        }
    }

    /// <summary>Decides, if the round is full. True if the answer has changed.</summary>
    public bool EndRound(WatchedPoint point, IReadOnlyList<WatchedPoint> points)
    {
        if (_steps < StepsInRound)
        {
            return false;
        }

        (string, string) before = (_deniedBy, _carrier);
        Decide(point, points);
        _tallies.Clear();
        _steps = 0;
        return before != (_deniedBy, _carrier);
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Parts(_tallies.Keys.Order(StringComparer.Ordinal), id =>
        {
            Tally tally = _tallies.GetValueOrDefault(id);
            snapshot.Field(ref tally);
            _tallies[id] = tally;
        });
        snapshot.Field(ref _steps);
        snapshot.Field(ref _restUntilSeconds);
        snapshot.Text(ref _deniedBy);
        snapshot.Text(ref _carrier);
    }

    private static bool IsClean(Timeline line) =>
        line.Earlier.Exists && line.Later.Exists && line.Earlier.Matches(line.Before) && line.Now.Matches(line.Later);

    // The other meter's change across the step, from readings within the two steady spells.
    private static double? ChangeAcross(Timeline other, Timeline line)
    {
        Moment from = other.Before.Seconds <= line.Before.Seconds ? other.Before : other.Earlier;
        Moment to = other.Now.Seconds >= line.Now.Seconds ? other.Now : other.Later;
        bool isWithin = from.Exists && to.Exists && from.Seconds >= line.Earlier.Seconds - 1
            && to.Seconds <= line.Later.Seconds + 1;
        return other.HasCurrent && isWithin ? to.Amps - from.Amps : null;
    }

    private void Count(WatchedPoint other, Timeline line, double step)
    {
        (bool isSeen, bool isCarried, bool isAbsent) = (false, false, true);
        foreach (Channel channel in other.Channels)
        {
            double? share = ChangeAcross(channel.Timeline, line) / step;
            isSeen |= share is not null;
            isCarried |= share is > 0.8 and < 1.25;
            isAbsent &= share < 0.3;
        }

        // Only the meters that matter are counted, so that the state does not grow with the square of their number.
        if (isSeen && (isCarried || (isAbsent && other.Children.Count > 0)))
        {
            Tally tally = _tallies.GetValueOrDefault(other.Id);
            _tallies[other.Id] = isCarried
                ? tally with { Carried = tally.Carried + 1 }
                : tally with { Missed = tally.Missed + 1 };
        }
    }

    private void Decide(WatchedPoint point, IReadOnlyList<WatchedPoint> points)
    {
        WatchedPoint? upstream = Families.UpstreamOf(point);
        Tally above = _tallies.GetValueOrDefault(upstream?.Id ?? "");
        if (above.Missed >= StepsInRound / 2)
        {
            _deniedBy = upstream!.Id;
        }
        else if (above.Missed == 0 || (above.Missed == 1 && _deniedBy != upstream!.Id))
        {
            _deniedBy = "";
        }

        // A point's steps can all come from one plug below it. That plug carries less.
        double amps = 0.9 * point.Channels.Max(channel => channel.Peak.Amps);
        int Needed(WatchedPoint other) => other.Id == _carrier ? StepsInRound / 2 : StepsInRound - 3;
        _carrier = points.Where(other => _tallies.GetValueOrDefault(other.Id).Carried >= Needed(other))
            .Except(point.Ancestors)
            .Where(other => !other.Ancestors.Contains(point) && other.Channels.Max(channel => channel.Peak.Amps) >= amps)
            .MaxBy(other => other.Ancestors.Count())?.Id ?? "";
    }

    private readonly record struct Tally(int Carried, int Missed);
}
