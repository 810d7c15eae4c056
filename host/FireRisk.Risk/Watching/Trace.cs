using FireRisk.Risk.Contacts.Tracking;

namespace FireRisk.Risk.Watching;

/// <summary>The recent course of a quantity, for a chart: its lowest and highest value in each period.</summary>
internal sealed class Trace(long periodMs, int mostPeriods)
{
    private readonly List<TracePoint> _closed = [];
    private TracePoint _open = new(Ms.Never, 0, 0);

    public IReadOnlyList<TracePoint> Points => _open.TimeMs == Ms.Never ? [] : [.. _closed, _open];

    public void Widen(long timeMs, double low, double high)
    {
        if (timeMs - _open.TimeMs < periodMs)
        {
            _open = new TracePoint(_open.TimeMs, Math.Min(_open.Low, (float)low), Math.Max(_open.High, (float)high));
            return;
        }

        Set(timeMs, low, high);
    }

    /// <summary>Replaces what the period holds.</summary>
    public void Set(long timeMs, double low, double high)
    {
        if (timeMs - _open.TimeMs >= periodMs && _open.TimeMs != Ms.Never)
        {
            _closed.Add(_open);
            _closed.RemoveRange(0, Math.Max(0, _closed.Count - mostPeriods));
        }

        _open = new TracePoint(timeMs - (timeMs % periodMs), (float)low, (float)high);
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Values(_closed);
        snapshot.Field(ref _open);
    }
}

internal readonly record struct TracePoint(long TimeMs, float Low, float High)
{
    public double Middle => (Low + High) / 2.0;
}
