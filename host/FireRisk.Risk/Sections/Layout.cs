using FireRisk.Risk.Sections.Checking;
using FireRisk.Risk.Sections.Fitting;
using FireRisk.Risk.Sections.Locating;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Sections;

/// <summary>
/// The live channels and their families. It is made again whenever a meter comes, goes or turns out to be on another phase.
/// </summary>
internal sealed class Layout
{
    private const int PhaseEveryFrames = 3;

    private readonly IReadOnlyList<WatchedPoint> _points;
    private readonly JointList _joints;
    private readonly Family[] _families;
    private readonly Lazy<Lineup[]> _lineups;
    private readonly (Channel Channel, Channel[] Phases)[] _phaseChecks;

    public Layout(IReadOnlyList<WatchedPoint> points, JointList joints, double day)
    {
        (_points, _joints) = (points, joints);
        Channels = [.. points.SelectMany(point => point.Channels).Where(channel => channel.IsLive)];
        _families = Families.Of(points);
        _lineups = new(() => [.. _families.Select(family => new Lineup(family))]);
        _phaseChecks =
        [
            .. Channels.Select(channel => (channel, Phases: PhasesAbove(channel.Point)))
                .Where(check => check.Phases.Select(phase => phase.Phase).SequenceEqual([1, 2, 3])),
        ];
        foreach (Family family in _families.Where(family => family.Upstream is not null))
        {
            foreach (Channel channel in family.Channels.Where(channel => channel.Point.Parent != family.Upstream))
            {
                MergeBaselines(channel, family.Upstream!, day);
            }
        }
    }

    public Channel[] Channels { get; }

    /// <summary>A joint's place is in terms of phases, which are worked out with the layout.</summary>
    public JointList Joints => _joints;

    private IEnumerable<Channel> Fitted => _families.SelectMany(family => family.Channels);

    public Family? FamilyOf(WatchedPoint point) => _families.FirstOrDefault(family => family.Points.Contains(point));

    public IEnumerable<WatchMessage> Messages() => _points.SelectMany(point => DescriptionMessages.About(point, _points));

    public void AddFrame(long frame)
    {
        foreach (Channel channel in Channels)
        {
            channel.Timeline.MoveTo(frame);
        }

        foreach (Family family in _families)
        {
            family.AddFrame();
        }

        foreach (Channel channel in Channels)
        {
            if (channel.Timeline.Now.Exists)
            {
                channel.Point.Tree.AddFrame(channel, _points);
            }
        }

        foreach ((Channel channel, Channel[] phases) in _phaseChecks)
        {
            Timeline line = channel.Timeline;
            bool isDue = frame % PhaseEveryFrames == 0 || line.Now.Seconds - line.Before.Seconds > 25;
            if (isDue && line.Now.Exists && line.IsSteady)
            {
                channel.PhaseFinder.Add(line.Now, phases);
            }
        }
    }

    /// <summary>True if a channel has turned out to be on another phase, or fed from elsewhere.</summary>
    public bool EndHour()
    {
        foreach (Channel channel in _families.OfType<VoltageDifferences>().SelectMany(family => family.Channels))
        {
            channel.Fit.EndHour(channel.Point.Settings.Volts);
        }

        bool hasMoved = false;
        foreach (WatchedPoint point in _points)
        {
            hasMoved |= point.Tree.EndRound(point, _points);
        }

        foreach ((Channel channel, _) in _phaseChecks)
        {
            hasMoved |= channel.PhaseFinder.EndHour() && channel.PhaseFinder.Found != channel.Phase;
        }

        return hasMoved;
    }

    public void Solve()
    {
        foreach (Channel channel in Fitted)
        {
            channel.Fit.Solve(channel.Point.LimitOhm);
        }
    }

    public void Judge(double day)
    {
        Dictionary<double, double?> warmths = [];
        double? WarmthSince(double fromDay) =>
            warmths.TryGetValue(fromDay, out double? known)
                ? known
                : warmths[fromDay] = Warmth.AllowanceSince(fromDay, _families);
        foreach (Lineup lineup in _lineups.Value)
        {
            new Judgement(lineup, _joints, day, WarmthSince).Run();
        }
    }

    public void EndDay(double day)
    {
        foreach (Channel channel in Fitted)
        {
            (Estimate baseline, long days) = channel.Fit.Own.BaselineBefore(day);
            bool isKnown = days >= 3 && baseline.DoubtOhm < channel.Point.LimitOhm;
            channel.Fit.Excursions.BaselineOhm = isKnown ? baseline.Ohm : double.NaN;
        }

        foreach (Channel channel in _points.SelectMany(point => point.Channels))
        {
            channel.Fit.EndDay(day);
        }
    }

    private static Channel[] PhasesAbove(WatchedPoint point) =>
        [.. Families.UpstreamOf(point)?.Channels.Where(channel => channel.IsLive).OrderBy(channel => channel.Phase)
            ?? Enumerable.Empty<Channel>()];

    // A merged section's baseline is the sum of its parts', so growth so far stays in view. A known joint is left out of it.
    private void MergeBaselines(Channel channel, WatchedPoint upstream, double day)
    {
        if (channel.Fit.Own.BaselineBefore(double.PositiveInfinity).Days > 0 || _joints.Along(upstream, [channel.Point]).Any())
        {
            return;
        }

        Estimate sum = default;
        for (Channel part = channel; part.Point != upstream;)
        {
            Channel[] above = part.Point.Parent!.Channels;
            Channel? next = above.FirstOrDefault(other => above.Length == 1 || other.Phase == channel.Phase);
            if (next is null || part.Fit.Find(next.Key, ChannelFit.OwnLoad)?.BaselineBefore(day) is not (Estimate baseline, >= 7))
            {
                return;
            }

            sum = new Estimate(sum.Ohm + baseline.Ohm, sum.Variance + baseline.Variance);
            part = next;
        }

        channel.Fit.Own.Adopt(sum, day);
    }
}
