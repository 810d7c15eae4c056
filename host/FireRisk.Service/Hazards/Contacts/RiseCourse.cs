using FireRisk.Risk.Contacts;

namespace FireRisk.Service.Hazards.Contacts;

/// <summary>
/// When a loop rose, and how it reads just now: what is needed to compare it with a neighbour that is not as far on.
/// </summary>
internal sealed class RiseCourse
{
    private const double MarkRatio = 1.25;

    /// <summary>So many marks reach back to under two thirds of the present excess.</summary>
    private const int MostMarks = 3;

    /// <summary>A gradual rise had most of its size over this last part of the time from its onset to its alarm.</summary>
    private const double LastPart = 0.3;

    private readonly Queue<(long TimeMs, double Ohm)> _marks = new();
    private readonly Queue<(long TimeMs, double Ohm)> _latest = new();

    /// <summary>A neighbour that has not been read since then proves nothing by being quiet. Null without an alarm.</summary>
    public long? RisenSinceMs => _marks.Count == 0 ? null : _marks.Peek().TimeMs;

    /// <summary>The lesser excess of the last two readings. A jump shows here before the detector believes it.</summary>
    public double RecentOhm => _latest.Count < 2 ? 0 : _latest.TakeLast(2).Min(reading => reading.Ohm);

    public static RiseCourse Load(BinaryReader saved)
    {
        var course = new RiseCourse();
        foreach (Queue<(long, double)> queue in (Queue<(long, double)>[])[course._marks, course._latest])
        {
            for (int left = saved.ReadByte(); left > 0; left--)
            {
                queue.Enqueue((saved.ReadInt64(), saved.ReadDouble()));
            }
        }

        return course;
    }

    public void Add(long timeMs, double excessOhm, ContactDetector detector)
    {
        Push(_latest, (timeMs, excessOhm));
        if (detector.Severity is null || (_marks.Count > 0 && detector.Rise.ExcessOhm < MarkRatio * _marks.Last().Ohm))
        {
            return;
        }

        // The detector takes a few readings to believe a new level.
        long risenMs = _latest.Peek().TimeMs;
        double ohm = detector.Rise.ExcessOhm;
        if (_marks.Count == 0 && detector.Status is { Pattern: not GrowthPattern.Sudden, Onset: { } onset })
        {
            risenMs = Math.Min(risenMs, timeMs - (long)(LastPart * (timeMs - onset.ToUnixTimeMilliseconds())));
        }

        while (_marks.Count > 0 && _marks.Peek().Ohm < ohm / 2)
        {
            _marks.Dequeue();
        }

        Push(_marks, (risenMs, ohm));
    }

    public void Save(BinaryWriter saved)
    {
        foreach (Queue<(long, double)> queue in (Queue<(long, double)>[])[_marks, _latest])
        {
            saved.Write((byte)queue.Count);
            foreach ((long timeMs, double ohm) in queue)
            {
                saved.Write(timeMs);
                saved.Write(ohm);
            }
        }
    }

    private static void Push(Queue<(long, double)> queue, (long, double) item)
    {
        if (queue.Count == MostMarks)
        {
            queue.Dequeue();
        }

        queue.Enqueue(item);
    }
}
