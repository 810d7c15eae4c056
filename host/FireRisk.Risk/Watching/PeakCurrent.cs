using FireRisk.Risk.Contacts.Tracking;

namespace FireRisk.Risk.Watching;

/// <summary>The highest current that a channel has carried for ten minutes, in the last thirteen weeks.</summary>
internal sealed class PeakCurrent
{
    private readonly Trace _weeks = new(7 * Ms.Day, 12);
    private TenMinuteMean _mean;

    public double Amps => _weeks.Points.Select(week => week.High).DefaultIfEmpty().Max();

    public void Add(long timeMs, double amps)
    {
        if (_mean.Add(timeMs, amps) is { } ended)
        {
            _weeks.Widen(ended.StartMs, ended.Mean, ended.Mean);
        }
    }

    public void Keep(Snapshot snapshot)
    {
        _weeks.Keep(snapshot);
        snapshot.Field(ref _mean);
    }
}
