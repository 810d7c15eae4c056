using FireRisk.Risk.Samples;
using FireRisk.Risk.Watching;
using FireRisk.Service.Evidence;
using FireRisk.Service.Evidence.Samples;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Hazards.Watching;

/// <summary>
/// A unit's watch, restored from a checkpoint and fed the stored samples and repairs in time order. It only reads.
/// </summary>
internal sealed class WatchRun
{
    private readonly Sql _sql;
    private readonly Queue<Visit> _repairs;
    private readonly Dictionary<string, DateTimeOffset> _repaired = [];
    private readonly Dictionary<string, DateTimeOffset> _jointsRepaired = [];

    public WatchRun(Sql sql, WatchUnit unit)
    {
        (_sql, Unit) = (sql, unit);
        (Watch, StartMs) = WatchCheckpoints.Load(sql, unit);

        // A long gap is skipped at once.
        bool isFar = unit.LastMs - StartMs > Ms.Day;
        UntilMs = isFar ? SampleTable.FirstAt(sql, unit.PlaceIds, StartMs) ?? unit.LastMs : StartMs;
        _repairs = new Queue<Visit>(VisitLog.Repairs(sql, unit.PlaceIds));
        TakeRepairs(Math.Max(StartMs, Watch.NowMs));
    }

    public WatchUnit Unit { get; }

    public BuildingWatch Watch { get; }

    /// <summary>The time of the checkpoint that it began from.</summary>
    public long StartMs { get; }

    /// <summary>It has taken in every sample from before this.</summary>
    public long UntilMs { get; private set; }

    public void FeedUntil(long untilMs)
    {
        Dictionary<long, WatchedPoint> points = Watch.Points.ToDictionary(point => WatchUnit.PlaceOf(point.Id));
        List<(long Place, Sample Sample)> samples = SampleTable.At(_sql, Unit.PlaceIds, UntilMs, untilMs);
        long[] keys = [.. samples.Select(each => OrderOf(points[each.Place], each.Sample))];
        int[] order = [.. Enumerable.Range(0, keys.Length)];
        Array.Sort(keys, order);
        foreach (int index in order)
        {
            (long place, Sample sample) = samples[index];
            if (_repairs.TryPeek(out Visit? next) && next.Time.ToUnixTimeMilliseconds() <= sample.TimeMs)
            {
                TakeRepairs(sample.TimeMs);
            }

            Watch.Add(points[place], sample);
        }

        UntilMs = untilMs;
    }

    /// <summary>Takes in all that is left. The watch is then no longer fit to be saved.</summary>
    public void FeedRest()
    {
        FeedUntil(Math.Max(UntilMs, Unit.LastMs + 1));
        TakeRepairs(long.MaxValue);
    }

    // By time, then by point and phase, so that every host feeds the same sequence.
    private long OrderOf(WatchedPoint point, in Sample sample) =>
        ((((sample.TimeMs - UntilMs) * Watch.Points.Count) + point.Order) * 4) + sample.Phase;

    private void TakeRepairs(long untilMs)
    {
        while (_repairs.TryPeek(out Visit? visit) && visit.Time.ToUnixTimeMilliseconds() <= untilMs)
        {
            Note(_repairs.Dequeue());
        }

        Watch.SetRepairs(_repaired, _jointsRepaired);
    }

    // Work on a circuit may have stopped its board's leak, but mends a section only if the circuit feeds other boards. The part
    // that a board had in the repair of a shared joint mends nothing else there.
    private void Note(Visit visit)
    {
        bool isAtPoint = Unit.PlaceIds.Contains(visit.PlaceId);
        string point = WatchUnit.PointOf(isAtPoint ? visit.PlaceId : visit.BoardId);
        string circuit = $"{Watch[point].Name} / {visit.Circuit}";
        if (visit.PartOf is null)
        {
            _repaired[point] = visit.Time;
        }

        if (isAtPoint || Unit.Points.Any(other => other.Route.Any(run => run.Name == circuit)))
        {
            _jointsRepaired[point] = visit.Time;
            if (visit.Kind == VisitKind.Rewiring)
            {
                Watch.NoteRewiring(point, visit.Time);
            }
        }
    }
}
