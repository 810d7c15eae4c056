using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Samples;
using FireRisk.Risk.Sections.Fitting;
using FireRisk.Risk.Sections.Locating;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Sections;

/// <summary>
/// Keeps the sections' time: each frame goes into the regressions, every third hour they are solved and judged, and each
/// day they start again.
/// </summary>
internal sealed class SectionWatch(IReadOnlyList<WatchedPoint> points)
{
    private const long LostAfterMs = 6 * Ms.Hour;
    private const long FramesInHour = Ms.Hour / Timeline.FrameMs;
    private const int JudgedEveryHours = 3;

    private readonly JointList _joints = new(points);
    private Layout? _layout;
    private State _state = new() { Frame = Ms.Never, FilledFrame = Ms.Never };

    private Layout Current => _layout ??= new Layout(points, _joints, Day);

    private double Day => Ms.Days(Math.Max(0, _state.Frame) * Timeline.FrameMs);

    /// <summary>Works on the frames that this time leaves behind. True if the joints have been judged.</summary>
    public bool AdvanceTo(long nowMs)
    {
        if (nowMs < _state.NextMs)
        {
            return false;
        }

        long newest = nowMs / Timeline.FrameMs;
        _state.NextMs = (newest + 1) * Timeline.FrameMs;
        return WorkUntil(newest - Timeline.FramesAhead);
    }

    public void Add(Channel channel, in Sample sample, bool isUsable)
    {
        if (!channel.IsLive)
        {
            (channel.IsLive, _layout) = (true, null);
        }

        double? amps = sample.InPhaseAmps;
        channel.HeardMs = sample.TimeMs;
        channel.Peak.Add(sample.TimeMs, Math.Abs(sample.Amps ?? amps ?? 0));
        if (isUsable && !sample.IsVoltageHeld)
        {
            channel.Timeline.Add(sample.TimeMs, sample.Volts, amps);
            _state.FilledFrame = Math.Max(_state.FilledFrame, sample.TimeMs / Timeline.FrameMs);
        }
    }

    public void Finish()
    {
        while (_state.Frame <= _state.FilledFrame && _state.Frame != Ms.Never)
        {
            Current.AddFrame(_state.Frame++);
        }

        Current.EndHour();
        Current.Solve();
    }

    public void NoteRepairs() => Current.Joints.NoteRepairs();

    public IEnumerable<WatchFinding> Findings() =>
        Current.Joints.All.Where(joint => joint.IsOpen).Select(joint => JointStatus.FindingOf(joint, _joints));

    public IReadOnlyList<Section> Sections() =>
    [
        .. points.Select(point => (Point: point, Family: Current.FamilyOf(point)))
            .Where(pair => pair.Family is not null || pair.Point.Parent is not null)
            .Select(pair => Section.Of(pair.Point, pair.Family, _joints, Day)),
    ];

    public IEnumerable<WatchMessage> Messages() => Current.Messages();

    public void Keep(Snapshot snapshot)
    {
        snapshot.Field(ref _state);
        _joints.Keep(snapshot);
    }

    private bool WorkUntil(long frame)
    {
        bool isJudged = false;
        while (_state.Frame < frame && _state.Frame != Ms.Never)
        {
            long hour = _state.Frame / FramesInHour;
            if (_state.Frame <= _state.FilledFrame)
            {
                Current.AddFrame(_state.Frame++);
            }
            else
            {
                _state.Frame = frame;
            }

            if (_state.Frame / FramesInHour != hour)
            {
                isJudged |= EndHour(hour, _state.Frame / FramesInHour);
            }
        }

        _state.Frame = frame;
        return isJudged;
    }

    private bool EndHour(long hour, long nextHour)
    {
        bool hasMoved = Current.EndHour();
        bool isJudged = hour / JudgedEveryHours != nextHour / JudgedEveryHours;
        double day = Ms.Days((hour + 1) * Ms.Hour);
        if (isJudged)
        {
            Current.Solve();
            Current.Judge(day);
        }

        if (hour / 24 != nextHour / 24)
        {
            Current.EndDay(day);
            _joints.ForgetRepaired(day);
        }

        if (LoseSilent((hour + 1) * Ms.Hour) || hasMoved)
        {
            _layout = null;
        }

        return isJudged;
    }

    private bool LoseSilent(long nowMs)
    {
        Channel[] silent = [.. Current.Channels.Where(channel => nowMs - channel.HeardMs > LostAfterMs)];
        foreach (Channel channel in silent)
        {
            channel.IsLive = false;
        }

        return silent.Length > 0;
    }

    private struct State
    {
        /// <summary>The next frame to be worked on.</summary>
        public long Frame;
        public long FilledFrame;
        public long NextMs;
    }
}
