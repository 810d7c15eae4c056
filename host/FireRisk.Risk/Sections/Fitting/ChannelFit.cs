using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Sections.Fitting;

/// <summary>One channel's regression of today, and its series against every reference and load that it has had.</summary>
internal sealed class ChannelFit
{
    public const string OwnLoad = "own";

    private const double MostDoubtOhm = 0.2;
    private const double ForgottenDays = 400;

    private readonly Dictionary<string, Series> _series = [];
    private string _layout = "";
    private string[] _keys = [];
    private double _startDay = double.NaN;
    private double _gain;
    private double _rewiredDay;

    public Regression Regression { get; } = new();

    public ExcursionWatch Excursions { get; } = new();

    /// <summary>Each day's 95 % interval of the channel's own resistance.</summary>
    public Trace Days { get; } = new(Ms.Day, 366);

    /// <summary>One for each load of the present layout; null where a load is the channel's own, or tells nothing.</summary>
    public Series?[] Series { get; private set; } = [];

    public int OwnColumn { get; private set; }

    public Series Own => Series[OwnColumn]!;

    /// <summary>How much higher the reference reads than this channel, as a share.</summary>
    public double Gain => _gain;

    public Series? Find(string reference, string load) => _series.GetValueOrDefault($"{reference}<{load}");

    /// <summary>Says what the channel is compared with. The day's sums start again if that has changed.</summary>
    /// <param name="loads">A key for each column; null for one that only takes up what would disturb the others.</param>
    public void Bind(string reference, string?[] loads)
    {
        string layout = $"{reference}<{string.Join('|', loads)}";
        if (layout != _layout)
        {
            Regression.Reset(loads.Length);
            (_layout, _startDay, _gain) = (layout, double.NaN, 0);
        }

        _keys = [.. loads.Select(load => $"{reference}<{load}")];
        Series = [.. loads.Select((load, column) => load is null ? null : SeriesFor(_keys[column]))];
        OwnColumn = Array.IndexOf(loads, OwnLoad);
    }

    public double Add(double seconds, ReadOnlySpan<double> row, double variance)
    {
        if (double.IsNaN(_startDay))
        {
            _startDay = seconds / (Ms.Day / Ms.Second);
        }

        return Regression.Add(row, variance);
    }

    public void EndHour(double volts)
    {
        Regression.EndBlock();
        _gain += Regression.OffsetVolts / volts;
        Regression.OffsetVolts = 0;
    }

    public void Solve(double limitOhm)
    {
        Estimate[] estimates = Regression.Solve();
        for (int column = 0; column < estimates.Length; column++)
        {
            if (estimates[column].DoubtOhm <= MostDoubtOhm)
            {
                Series[column]?.Put(_startDay, estimates[column], wantedOhm: limitOhm / 12);
            }
        }

        if (Own.LatestDay == _startDay)
        {
            Estimate own = Own.Between(_startDay, double.PositiveInfinity);
            Days.Set((long)(_startDay * Ms.Day), own.Ohm - (2 * own.DoubtOhm), own.Ohm + (2 * own.DoubtOhm));
        }
    }

    /// <summary>The cable was replaced, so its old resistance is no baseline. Saying it again does nothing.</summary>
    public void NoteRewiring(double day)
    {
        if (day <= _rewiredDay)
        {
            return;
        }

        _rewiredDay = day;
        Excursions.BaselineOhm = double.NaN;
        foreach (Series series in _series.Values)
        {
            series.Restart(day);
        }

        if (_startDay < day)
        {
            EndDay(day);
        }
    }

    public void EndDay(double day)
    {
        Regression.Clear();
        _startDay = double.NaN;
        foreach ((string key, Series series) in _series.ToArray())
        {
            if (day - series.LatestDay > ForgottenDays && !_keys.Contains(key))
            {
                _series.Remove(key);
            }
        }
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Text(ref _layout);
        snapshot.Field(ref _startDay);
        snapshot.Field(ref _gain);
        snapshot.Field(ref _rewiredDay);
        snapshot.Parts(_series.Keys.Order(StringComparer.Ordinal), key => SeriesFor(key).Keep(snapshot));
        Regression.Keep(snapshot);
        Excursions.Keep(snapshot);
        Days.Keep(snapshot);
    }

    private Series SeriesFor(string key)
    {
        if (!_series.TryGetValue(key, out Series? series))
        {
            series = _series[key] = new Series();
        }

        return series;
    }
}
