using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Sections.Fitting;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Sections.Checking;

/// <summary>
/// Finds which of a three-phase meter's voltages a channel follows. Each hour votes for the one that it stays nearest.
/// </summary>
internal sealed class PhaseFinder
{
    private const int FewestRows = 8;
    private const double ClearRatio = 0.9;
    private const double FewestVotes = 2.5;
    private const double Memory = 0.97;

    private readonly double[] _sums = new double[3];
    private readonly double[] _squares = new double[3];
    private readonly double[] _votes = new double[3];
    private int _rows;
    private int _found;

    /// <summary>1 to 3, or 0 while it is not clear.</summary>
    public int Found => _found;

    /// <param name="phases">The three channels upstream, in the order of the building's phases.</param>
    public void Add(in Moment now, Channel[] phases)
    {
        Span<double> differences = stackalloc double[3];
        for (int phase = 0; phase < 3; phase++)
        {
            if (phases[phase].Timeline.VoltsAt(now.Seconds) is not { } above)
            {
                return;
            }

            differences[phase] = above.Volts - now.Volts;
        }

        _rows++;
        for (int phase = 0; phase < 3; phase++)
        {
            _sums[phase] += differences[phase];
            _squares[phase] += differences[phase] * differences[phase];
        }
    }

    /// <summary>True if the answer has changed.</summary>
    public bool EndHour()
    {
        if (_rows < FewestRows)
        {
            return false;
        }

        double[] scatters = [.. _sums.Zip(_squares, (sum, squares) => squares - (sum * sum / _rows))];
        int nearest = Array.IndexOf(scatters, scatters.Min());
        bool isClear = scatters[nearest] < ClearRatio * scatters.Order().ElementAt(1);
        Array.Clear(_sums);
        Array.Clear(_squares);
        _rows = 0;
        if (!isClear)
        {
            return false;
        }

        for (int phase = 0; phase < 3; phase++)
        {
            _votes[phase] *= Memory;
        }

        _votes[nearest]++;
        if (_found == nearest + 1 || _votes[nearest] < Math.Max(FewestVotes, 0.8 * _votes.Sum()))
        {
            return false;
        }

        _found = nearest + 1;
        return true;
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Fields(_sums);
        snapshot.Fields(_squares);
        snapshot.Fields(_votes);
        snapshot.Field(ref _rows);
        snapshot.Field(ref _found);
    }
}
