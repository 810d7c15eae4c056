using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Sections.Fitting;

/// <summary>
/// The daily estimates of the ohms that one load's current meets on the way to one channel: the last month's, and a baseline.
/// The baseline closes once it is good enough, so a slow fault is not learned away.
/// </summary>
internal sealed class Series
{
    public const int RecentDays = 32;

    private const int MostEntries = 48;
    private const int BaselineDays = 21;

    private readonly List<Entry> _recent = [];
    private State _state = new() { BaselineEnd = double.PositiveInfinity, Scatter = 1.5 };

    public double LatestDay => _recent.Count > 0 ? _recent[^1].Day : double.NegativeInfinity;

    /// <summary>Takes a day's estimate so far. A later one of the same start replaces it.</summary>
    /// <param name="wantedOhm">The standard deviation at which the baseline is good enough.</param>
    public void Put(double startDay, Estimate estimate, double wantedOhm)
    {
        var entry = new Entry(startDay, (float)estimate.Ohm, (float)estimate.Variance);
        if (LatestDay == startDay)
        {
            _recent[^1] = entry;
            return;
        }

        while (_recent.Count >= MostEntries || (_recent.Count > 0 && startDay - _recent[0].Day > RecentDays))
        {
            Retire(_recent[0]);
            _recent.RemoveAt(0);
        }

        _state.Scatter = Scatter();
        (Estimate baseline, long days) = BaselineBefore(startDay);
        if (days >= BaselineDays && baseline.DoubtOhm <= wantedOhm)
        {
            EndBaseline(startDay);
        }

        _recent.Add(entry);
    }

    public void EndBaseline(double day) => _state.BaselineEnd = Math.Min(_state.BaselineEnd, day);

    /// <summary>Learns the baseline again, from that day on.</summary>
    public void Restart(double day)
    {
        _recent.RemoveAll(entry => entry.Day < day);
        _state = new State { BaselineEnd = double.PositiveInfinity, Scatter = _state.Scatter };
    }

    /// <summary>Takes a baseline that is known from elsewhere.</summary>
    public void Adopt(Estimate baseline, double day)
    {
        _state.Retired.Add(baseline.Ohm, baseline.Variance / _state.Scatter);
        (_state.RetiredDays, _state.BaselineEnd) = (BaselineDays, day);
    }

    public (Estimate Baseline, long Days) BaselineBefore(double day)
    {
        (WeightedMean mean, long days) = (_state.Retired, _state.RetiredDays);
        foreach (Entry entry in _recent)
        {
            if (entry.Day < Math.Min(day, _state.BaselineEnd))
            {
                mean.Add(entry.Ohm, entry.Variance);
                days++;
            }
        }

        return (Widened(mean.Result), days);
    }

    public Estimate Between(double fromDay, double toDay)
    {
        WeightedMean mean = default;
        foreach (Entry entry in _recent)
        {
            if (entry.Day >= fromDay && entry.Day < toDay)
            {
                mean.Add(entry.Ohm, entry.Variance);
            }
        }

        return Widened(mean.Result);
    }

    public Trend TrendSince(double day, bool isGrowing)
    {
        DayEstimate[] days =
        [
            .. _recent.Where(entry => entry.Day >= day)
                .Select(entry => new DayEstimate(entry.Day, Widened(new Estimate(entry.Ohm, entry.Variance)))),
        ];
        return Trend.Of(days, isGrowing);
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Values(_recent);
        snapshot.Field(ref _state);
    }

    private Estimate Widened(Estimate estimate) => estimate with { Variance = estimate.Variance * _state.Scatter };

    private void Retire(Entry entry)
    {
        if (entry.Day < _state.BaselineEnd)
        {
            _state.Retired.Add(entry.Ohm, entry.Variance);
            _state.RetiredDays++;
        }
    }

    // How much more the days differ than their own variances say. Growth and a single jump hardly move it.
    private double Scatter()
    {
        const double MedianOfChiSquared = 0.455;
        const double PriorPairs = 3;
        if (_recent.Count < 3)
        {
            return _state.Scatter;
        }

        double[] squares = [.. _recent.Zip(_recent.Skip(1), (first, next) =>
            (double)(next.Ohm - first.Ohm) * (next.Ohm - first.Ohm) / (first.Variance + next.Variance)).Order()];
        double most = 9 * Math.Max(1, squares[(squares.Length - 1) / 2] / MedianOfChiSquared);
        return Math.Max(1, (squares.Sum(square => Math.Min(square, most)) + (1.5 * PriorPairs)) / (squares.Length + PriorPairs));
    }

    private readonly record struct Entry(double Day, float Ohm, float Variance);

    private struct State
    {
        public WeightedMean Retired;
        public long RetiredDays;
        public double BaselineEnd;
        public double Scatter;
    }
}
