using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Sections.Fitting;

/// <summary>What a channel read within one frame, on average.</summary>
/// <param name="Amps">In phase with the voltage.</param>
/// <param name="SpreadAmps">From the lowest current in the frame to the highest.</param>
internal readonly record struct Moment(double Seconds, double Volts, double Amps, double SpreadAmps)
{
    public bool Exists => Volts > 0;

    /// <summary>Whether the load was the same throughout both.</summary>
    public bool Matches(in Moment other) =>
        Math.Abs(Amps - other.Amps) + Math.Max(SpreadAmps, other.SpreadAmps) <= 0.3 + (0.04 * Math.Abs(Amps));
}

/// <summary>
/// A channel's samples, gathered into frames of ten seconds. Meters sample at their own moments, so a frame is worked on only
/// once the next minute has come, and each channel's moments on both sides of it are known.
/// </summary>
internal sealed class Timeline
{
    public const long FrameMs = 10 * Ms.Second;
    public const int FramesAhead = 7;

    // Some meters report only a change.
    private const double HeldSeconds = 15 * 60;
    private const double FarthestSeconds = 70;
    private const double AloneSeconds = 2.5;

    private readonly Cell[] _cells = new Cell[FramesAhead + 1];
    private Moment _earlier;
    private Moment _before;
    private Moment _now;
    private Moment _later;
    private double _latestAmps;
    private bool _hasCurrent;

    public ref readonly Moment Earlier => ref _earlier;

    public ref readonly Moment Before => ref _before;

    public ref readonly Moment Now => ref _now;

    public ref readonly Moment Later => ref _later;

    /// <summary>Whether it has ever measured a load. A meter may give volts alone.</summary>
    public bool HasCurrent => _hasCurrent;

    /// <summary>The current in this frame, as last reported.</summary>
    public double Amps { get; private set; }

    /// <summary>How much the current changes around this frame.</summary>
    public double SwingAmps { get; private set; }

    public bool IsSteady => _before.Exists && _now.Matches(_before) && (!_later.Exists || _now.Matches(_later));

    public void Add(long timeMs, double volts, double? inPhaseAmps)
    {
        double amps = _latestAmps = inPhaseAmps ?? _latestAmps;
        _hasCurrent |= Math.Abs(amps) > 1;
        long frame = timeMs / FrameMs;
        ref Cell cell = ref _cells[frame & FramesAhead];
        if (cell.Frame != frame || cell.Count == 0)
        {
            cell = new Cell { Frame = frame, LowAmps = amps, HighAmps = amps };
        }

        cell.Count++;
        cell.Milliseconds += timeMs - (frame * FrameMs);
        cell.Volts += volts;
        cell.Amps += amps;
        cell.LowAmps = Math.Min(cell.LowAmps, amps);
        cell.HighAmps = Math.Max(cell.HighAmps, amps);
    }

    public void MoveTo(long frame)
    {
        if (_now.Exists)
        {
            (_earlier, _before) = (_before, _now);
        }

        double seconds = frame * (FrameMs / 1000.0);
        if (seconds - _before.Seconds > HeldSeconds)
        {
            (_earlier, _before) = (default, default);
        }

        _now = At(frame);
        _later = default;
        for (int ahead = 1; ahead <= FramesAhead && !_later.Exists; ahead++)
        {
            _later = At(frame + ahead);
        }

        Amps = _now.Exists ? _now.Amps : _before.Amps;
        double fromBefore = _before.Exists ? Math.Abs(Amps - _before.Amps) : 0;
        double toLater = _later.Exists ? Math.Abs(Amps - _later.Amps) : 0;
        SwingAmps = Math.Max(_now.SpreadAmps, Math.Max(fromBefore, toLater));
    }

    /// <summary>The voltage at a moment in this frame, from the readings on both sides of it. Null if they are too far.</summary>
    public (double Volts, double Variance)? VoltsAt(double seconds)
    {
        ref readonly Moment from = ref _now.Exists && _now.Seconds <= seconds ? ref _now : ref _before;
        ref readonly Moment to = ref _now.Exists && _now.Seconds > seconds ? ref _now : ref _later;
        double since = seconds - from.Seconds;
        double until = to.Seconds - seconds;
        if (!from.Exists || !to.Exists || since > FarthestSeconds)
        {
            return _now.Exists && Math.Abs(_now.Seconds - seconds) <= AloneSeconds ? (_now.Volts, 0.1) : null;
        }

        // A supply wanders by about 0.03 V² a second, and a change between the two readings came at an unknown moment.
        double share = since / (since + until);
        double change = to.Volts - from.Volts;
        double between = Math.Max(0.05, share * (1 - share));
        return (from.Volts + (share * change), 0.03 + (0.03 * share * until) + (0.2 * between * change * change));
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Fields(_cells);
        snapshot.Field(ref _earlier);
        snapshot.Field(ref _before);
        snapshot.Field(ref _now);
        snapshot.Field(ref _latestAmps);
        snapshot.Field(ref _hasCurrent);
    }

    private Moment At(long frame)
    {
        ref Cell cell = ref _cells[frame & FramesAhead];
        if (cell.Frame != frame || cell.Count == 0)
        {
            return default;
        }

        double share = 1.0 / cell.Count;
        double seconds = ((frame * FrameMs) + (cell.Milliseconds * share)) * 0.001;
        return new Moment(seconds, cell.Volts * share, cell.Amps * share, cell.HighAmps - cell.LowAmps);
    }

    private struct Cell
    {
        public long Frame;
        public long Count;
        public long Milliseconds;
        public double Volts;
        public double Amps;
        public double LowAmps;
        public double HighAmps;
    }
}
