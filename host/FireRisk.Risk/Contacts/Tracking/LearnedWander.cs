namespace FireRisk.Risk.Contacts.Tracking;

/// <summary>
/// Learns how far a loop really strays over weeks, from the second differences of its weekly means. A steady rise or a season
/// leaves next to nothing in those, so a fault is not learned as wander.
/// </summary>
internal sealed class LearnedWander
{
    private const double WeekDays = 7;
    private const int MemoryWeeks = 100;

    // Only what stands this many sampling errors above the expected is believed.
    private const double Caution = 3;

    private Week _oldest;
    private Week _middle;
    private Week _open;
    private double _openedDay;
    private double _squares;
    private double _noise;
    private int _differences;

    /// <summary>One standard deviation; 0 until it stands out from the noise.</summary>
    public double Ohm
    {
        get
        {
            // Neighbouring differences share two of their weeks. For the model's wander, a difference has its variance.
            double samplingError = Math.Sqrt(4.0 / Math.Max(1, _differences));
            return _differences < 3 ? 0 : Math.Sqrt(Math.Max(0, (_squares / (1 + (Caution * samplingError))) - _noise));
        }
    }

    /// <summary>Starts afresh after a change of level. What was learned stays.</summary>
    public void Break() => _oldest = _middle = _open = default;

    /// <param name="ohm">Compensated for temperature.</param>
    /// <param name="variance">The reading's own, as if it were independent of the others.</param>
    /// <param name="wanderOhm">What has been assumed so far.</param>
    public void Add(double day, double ohm, double variance, double wanderOhm)
    {
        if (_open.Precision > 0 && day - _openedDay >= WeekDays)
        {
            CloseWeek(wanderOhm);
            if (day - _openedDay >= 2 * WeekDays)
            {
                Break();
            }
        }

        _openedDay = _open.Precision > 0 ? _openedDay : day;
        _open = new Week(_open.Sum + (ohm / variance), _open.Precision + (1 / variance));
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Field(ref _oldest);
        snapshot.Field(ref _middle);
        snapshot.Field(ref _open);
        snapshot.Field(ref _openedDay);
        snapshot.Field(ref _squares);
        snapshot.Field(ref _noise);
        snapshot.Field(ref _differences);
    }

    private void CloseWeek(double wanderOhm)
    {
        if (_oldest.Precision > 0)
        {
            double difference = _oldest.Mean - (2 * _middle.Mean) + _open.Mean;
            double noise = (1 / _oldest.Precision) + (4 / _middle.Precision) + (1 / _open.Precision);

            // One jump must not teach much.
            double most = 9 * Math.Max(_squares, noise + (wanderOhm * wanderOhm));
            _differences = Math.Min(_differences + 1, MemoryWeeks);
            _squares += (Math.Min(difference * difference, most) - _squares) / _differences;
            _noise += (noise - _noise) / _differences;
        }

        (_oldest, _middle, _open) = (_middle, _open, default);
    }

    private readonly record struct Week(double Sum, double Precision)
    {
        public double Mean => Sum / Precision;
    }
}
