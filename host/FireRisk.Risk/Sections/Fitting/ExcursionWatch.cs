using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Excursions;

namespace FireRisk.Risk.Sections.Fitting;

/// <summary>Looks at a section a minute at a time, for jumps that are too short to move a day's estimate.</summary>
internal sealed class ExcursionWatch
{
    private const int Rows = 5;
    private const double LoadedAmps = 2;
    private const double TypicalAmps = 8;

    private readonly double[] _values = new double[Rows];
    private State _state = new() { BaselineOhm = double.NaN };

    public RepeatedExcursions Repeated { get; } = new();

    /// <summary>The section's healthy resistance; NaN until it is known.</summary>
    public double BaselineOhm { get => _state.BaselineOhm; set => _state.BaselineOhm = value; }

    /// <summary>Whether the rule has been met since this was last cleared.</summary>
    public bool IsMet { get => _state.Met > 0; set => _state.Met = value ? 1 : 0; }

    /// <param name="volts">What the drop has beyond that of the fitted resistance.</param>
    public void Add(double seconds, double amps, double volts, double variance, double fittedOhm, double limitOhm)
    {
        long isLoaded = Math.Abs(amps) >= LoadedAmps ? 1 : 0;
        if (isLoaded != _state.IsLoaded)
        {
            (_state.IsLoaded, _state.Count, _state.Variance) = (isLoaded, 0, 0);
        }

        double perAmp = 1 / (isLoaded == 1 ? amps : TypicalAmps);
        _values[_state.Count++] = volts * perAmp;
        _state.Variance += variance * perAmp * perAmp / Rows;
        if (_state.Count < Rows)
        {
            return;
        }

        if (!double.IsNaN(BaselineOhm))
        {
            Judge(seconds / 86_400, fittedOhm - BaselineOhm, limitOhm);
        }

        (_state.Count, _state.Variance) = (0, 0);
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Fields(_values);
        snapshot.Field(ref _state);
        Repeated.Keep(snapshot);
    }

    private void Judge(double day, double fittedExcessOhm, double limitOhm)
    {
        _values.AsSpan().Sort();
        double medianOhm = _values[Rows / 2];
        double noiseOhm = 0.8 * Math.Sqrt(_state.Variance);
        if (_state.IsLoaded == 1)
        {
            // The fit takes in part of a long excursion. But what it has wholly taken in is growth, or a fit gone astray.
            double excessOhm = Math.Min(medianOhm + fittedExcessOhm, 2 * Math.Max(0, medianOhm));
            IsMet |= Repeated.Note(day, excessOhm, noiseOhm, limitOhm);
        }
        else if (medianOhm > 4 * noiseOhm)
        {
            // A drop with no current of its own comes from some other load.
            Repeated.NoteContrary(day, medianOhm);
        }
    }

    private struct State
    {
        public long IsLoaded;
        public long Count;
        public double Variance;
        public double BaselineOhm;
        public long Met;
    }
}
