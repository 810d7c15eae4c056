using System.Runtime.CompilerServices;
using FireRisk.Risk.Contacts.Tracking;

namespace FireRisk.Risk.Samples;

/// <summary>A change of load, and what the voltage did. Single precision keeps a day of them small.</summary>
/// <param name="Variance">Of <paramref name="DropVolts"/>, relative to the other steps'.</param>
/// <param name="IdleVolts">The voltage at the lower load.</param>
internal readonly record struct LoadStep(float Amps, float DropVolts, float Variance, float ReactiveAmps, float IdleVolts)
{
    public double Ohm => (double)DropVolts / Amps;

    /// <summary>The precision of <see cref="Ohm"/>, relative to the other steps'.</summary>
    public double Worth => (double)Amps * Amps / Variance;
}

/// <summary>Finds the steps between stretches of steady load, in samples that come at any rate or only on a change.</summary>
internal sealed class StepFinder
{
    public const double SmallestAmps = 0.5;

    /// <summary>A meter's voltage and power may be from moments this far apart.</summary>
    public const long SkewMs = 2000;

    private const int Kept = 6;
    private const int MostAveraged = 4;
    private const long AveragedMs = 7000;
    private const long LongestStepMs = 20 * 60_000;

    // Going further from a step than this lets in more wander than it saves.
    private const long LongestSkipMs = 20_000;

    // As long as three samples a second apart stand for. A slow meter, or one that reports changes, may give only one.
    private const long ShortestSteadyMs = 2900;

    private Points _points;
    private int _length;
    private bool _isEntered;
    private long _startMs;
    private long _entryGapMs;
    private Point _latest;
    private Level _before;

    /// <summary>Takes a sample whose voltage was just measured, and returns the step that it completes, if any.</summary>
    public LoadStep? Add(long timeMs, double volts, double inPhaseAmps, double rmsAmps)
    {
        var point = new Point(timeMs, (float)volts, (float)inPhaseAmps, (float)rmsAmps);
        long gapMs = timeMs - _latest.TimeMs;
        LoadStep? step = null;
        if (_length > 0 && (gapMs > LongestStepMs || !Continues(inPhaseAmps)))
        {
            step = EndStretch(gapMs, inPhaseAmps);
        }

        if (_length == 0)
        {
            (_startMs, _entryGapMs, _isEntered) = (timeMs, gapMs, false);
        }

        Span<Point> points = _points;
        points[..^1].CopyTo(points[1..]);
        (points[0], _latest, _length) = (point, point, _length + 1);
        if (!_isEntered && _length == Kept)
        {
            step = Enter(exitGapMs: null);
        }

        return step;
    }

    /// <summary>Takes a load that came with no voltage to go with it.</summary>
    public LoadStep? AddLoad(long timeMs, double inPhaseAmps) =>
        _length > 0 && !Continues(inPhaseAmps) ? EndStretch(timeMs - _latest.TimeMs, inPhaseAmps) : null;

    /// <summary>Ends the present stretch, as at the end of a log.</summary>
    public LoadStep? Interrupt()
    {
        long gapMs = _length > 1 ? _points[0].TimeMs - _points[1].TimeMs : _entryGapMs;
        LoadStep? step = _length > 0 ? EndStretch(gapMs, _latest.Amps) : null;
        _before = default;
        return step;
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Field(ref _points);
        snapshot.Field(ref _length);
        snapshot.Field(ref _isEntered);
        snapshot.Field(ref _startMs);
        snapshot.Field(ref _entryGapMs);
        snapshot.Field(ref _latest);
        snapshot.Field(ref _before);
    }

    // A motor's draw is never quite still.
    private bool Continues(double amps)
    {
        double tolerance = 0.25 + (0.04 * Math.Abs(_points[0].Amps));
        return Math.Abs(amps - _points[0].Amps) <= tolerance
            && Math.Abs(amps - _points[Math.Min(_length, Kept) - 1].Amps) <= 2 * tolerance;
    }

    private LoadStep? EndStretch(long exitGapMs, double nextAmps)
    {
        // A meter that averages its power gives one sample part of the way up or down a step.
        bool isOnTheWay = _length == 1 && _before.Samples > 0 && exitGapMs <= _entryGapMs * 3 / 2
            && (_latest.Amps - _before.Amps) * (nextAmps - _latest.Amps) > 0;
        if (isOnTheWay)
        {
            _length = 0;
            return null;
        }

        LoadStep? step = _isEntered ? null : Enter(exitGapMs);
        if (IsSteady(exitGapMs))
        {
            _before = Average(fromOldest: false, exitGapMs);
        }

        _length = 0;
        return step;
    }

    // Between quick samples, a load that does not last is a ramp or an inrush.
    private bool IsSteady(long? exitGapMs) => _length >= 3 || _latest.TimeMs + exitGapMs - _startMs >= ShortestSteadyMs;

    private LoadStep? Enter(long? exitGapMs)
    {
        _isEntered = true;
        if (_before.Samples == 0 || !IsSteady(exitGapMs))
        {
            return null;
        }

        Level after = Average(fromOldest: true, _entryGapMs);
        double amps = after.Amps - _before.Amps;
        long spanMs = after.TimeMs - _before.TimeMs;
        if (Math.Abs(amps) < SmallestAmps || spanMs > LongestStepMs)
        {
            return null;
        }

        // A large resistive load hides the reactive current of whatever else is running, which has not therefore stopped.
        Level loaded = amps > 0 ? after : _before;
        double reactiveAmps = loaded.ReactiveAmps > 0 ? after.ReactiveAmps - _before.ReactiveAmps : 0;

        if (Math.Abs(amps) < LoopFit.LargeStepAmps && Math.Abs(reactiveAmps) > Math.Abs(amps) / 2)
        {
            return null;
        }

        // Noise averages out. The supply moves by about 0.2 V in a second and 0.7 V in thirty, and little more after that.
        double noise = (0.5 / _before.Samples) + (0.5 / after.Samples);
        double wander = Math.Pow(Math.Clamp(spanMs / 1000.0, 0, 300), 0.7) / 4;
        double doubt = _before.IsDoubtful || after.IsDoubtful ? 2 : 1;
        double variance = (noise + wander + (reactiveAmps * reactiveAmps / 10)) * doubt;
        return new LoadStep(
            (float)amps, (float)(_before.Volts - after.Volts), (float)variance, (float)reactiveAmps,
            (float)(amps > 0 ? _before.Volts : after.Volts));
    }

    /// <summary>The level at one end of the stretch.</summary>
    /// <param name="gapMs">From the sample at that end to the one beyond the step.</param>
    private Level Average(bool fromOldest, long gapMs)
    {
        Span<Point> inwards = stackalloc Point[Math.Min(_length, Kept)];
        ((Span<Point>)_points)[..inwards.Length].CopyTo(inwards);
        if (fromOldest)
        {
            inwards.Reverse();
        }

        // The samples beside a step may hold the voltage from one side of it and the power from the other.
        int last = _length is >= 3 and <= Kept ? inwards.Length - 2 : inwards.Length - 1;
        long edgeMs = inwards[0].TimeMs;
        bool isSurelyBeside = !fromOldest && gapMs <= SkewMs;
        long reachMs = isSurelyBeside ? LongestStepMs : Math.Clamp(gapMs * 3 / 2, 2 * SkewMs, LongestSkipMs);
        int first = 0;
        while (first < last && Math.Abs(inwards[first].TimeMs - edgeMs) < SkewMs
            && Math.Abs(inwards[first + 1].TimeMs - edgeMs) <= reachMs)
        {
            first++;
        }

        (int count, double offsetMs, double volts, double amps, double rms) = (0, 0, 0, 0, 0);
        for (int i =
            first; i <= last && count < MostAveraged && Math.Abs(inwards[i].TimeMs - inwards[first].TimeMs) <= AveragedMs; i++)
        {
            count++;
            offsetMs += inwards[i].TimeMs - edgeMs;
            volts += inwards[i].Volts;
            amps += inwards[i].Amps;
            rms += inwards[i].RmsAmps;
        }

        // Near unity power factor the root would turn a 1 % gain error into 14 % of reactive current: allow for 2 %.
        double reactive = Math.Sqrt(Math.Max(0, (rms * rms) - (1.04 * amps * amps))) / count;
        return new Level(
            edgeMs + (long)(offsetMs / count), volts / count, amps / count, reactive, count, IsDoubtful: _length == 1);
    }

    private readonly record struct Point(long TimeMs, float Volts, float Amps, float RmsAmps);

    private readonly record struct Level(
        long TimeMs, double Volts, double Amps, double ReactiveAmps, int Samples, bool IsDoubtful);

    /// <summary>The newest first.</summary>
    [InlineArray(Kept)]
    private struct Points
    {
        private Point _first;
    }
}
