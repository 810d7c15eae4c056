using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Sections.Fitting;

/// <summary>
/// Fits volts = offset + Σ ohms × amps from running sums. Each block of rows has an offset of its own, so that a meter's drift
/// is not taken for resistance. A row far from what is known so far counts for less.
/// </summary>
internal sealed class Regression
{
    private const int Lanes = 4;
    private const double WildDeviations = 3;
    private const int MemoryRows = 180;
    private const int FewestSpareRows = 12;
    private const double VagueOhm = 0.025;

    // A faint pull towards zero, which only matters for a load that never changed.
    private const double Ridge = 0.05;

    private int _columns;
    private double[] _products = [];
    private double[] _blockSums = [];
    private double[] _knownOhms = [];
    private Totals _totals;

    /// <summary>The room that a row needs: the currents, then the volts, then zeros.</summary>
    public int Width => _blockSums.Length;

    /// <summary>What is left of the offset, as the latest rows show it.</summary>
    public double OffsetVolts { get => _totals.Offset; set => _totals.Offset = value; }

    /// <summary>The residuals' actual variance over their stated one.</summary>
    public double Scale => _totals.Scale;

    public double KnownOhm(int column) => _knownOhms[column];

    public void Reset(int columns)
    {
        int width = (columns + Lanes) / Lanes * Lanes;
        (_columns, _products, _blockSums) = (columns, new double[width * width], new double[width]);
        (_knownOhms, _totals) = (new double[columns], new Totals { Scale = 1 });
    }

    /// <summary>Returns the row's residual against what was known.</summary>
    public double Add(ReadOnlySpan<double> row, double variance)
    {
        double residual = row[_columns] - _totals.Offset;
        for (int column = 0; column < _knownOhms.Length; column++)
        {
            residual -= _knownOhms[column] * row[column];
        }

        double weight = 1 / variance;
        double squared = residual * residual * weight;
        double wild = WildDeviations * WildDeviations * _totals.Scale;
        double trust = squared > wild ? wild / squared : 1;
        double pace = 1.0 / Math.Min(++_totals.RowsEver, MemoryRows);
        _totals.Offset += pace * residual * (_totals.RowsEver < MemoryRows ? 1 : trust);
        _totals.Scale += (Math.Max(squared * trust, 0.01) - _totals.Scale) / (2 * MemoryRows);
        weight *= trust;

        ReadOnlySpan<Vector256<double>> values = MemoryMarshal.Cast<double, Vector256<double>>(row[..Width]);
        Span<Vector256<double>> products = MemoryMarshal.Cast<double, Vector256<double>>(_products.AsSpan());
        for (int column = 0; column <= _columns; column++)
        {
            double weighted = weight * row[column];
            _blockSums[column] += weighted;
            for (int lane = column / Lanes; lane < values.Length; lane++)
            {
                products[(column * values.Length) + lane] += values[lane] * weighted;
            }
        }

        _totals.BlockWeight += weight;
        _totals.SpareRows++;
        return residual;
    }

    public void EndBlock()
    {
        if (_totals.BlockWeight == 0)
        {
            return;
        }

        for (int row = 0; row <= _columns; row++)
        {
            for (int column = row; column <= _columns; column++)
            {
                _products[(row * Width) + column] -= _blockSums[row] * _blockSums[column] / _totals.BlockWeight;
            }
        }

        Array.Clear(_blockSums);
        _totals.BlockWeight = 0;
        _totals.SpareRows--;
    }

    /// <summary>Each current's ohms from the blocks since <see cref="Clear"/>; none if there are too few rows.</summary>
    public Estimate[] Solve()
    {
        long spareRows = _totals.SpareRows - _columns;
        if (spareRows < FewestSpareRows)
        {
            return [];
        }

        double[,] swept = Sweep();
        double scale = Math.Max(swept[_columns, _columns] / spareRows, spareRows < MemoryRows ? _totals.Scale : 0.01);
        var estimates = new Estimate[_columns];
        for (int column = 0; column < _columns; column++)
        {
            estimates[column] = new Estimate(swept[column, _columns], scale * Math.Abs(swept[column, column]));
            _knownOhms[column] = Updated(_knownOhms[column], estimates[column]);
        }

        return estimates;
    }

    public void Clear()
    {
        Array.Clear(_products);
        Array.Clear(_blockSums);
        (_totals.SpareRows, _totals.BlockWeight) = (0, 0);
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Field(ref _columns);
        snapshot.Array(ref _products);
        snapshot.Array(ref _blockSums);
        snapshot.Array(ref _knownOhms);
        snapshot.Field(ref _totals);
    }

    // What is known follows an estimate that is precise, and clearly different.
    private static double Updated(double knownOhm, Estimate estimate)
    {
        double change = estimate.Ohm - knownOhm;
        double clearness = change * change / ((change * change) + (9 * estimate.Variance));
        double precision = 1 / (1 + Math.Pow(estimate.DoubtOhm / VagueOhm, 4));
        return knownOhm + (clearness * precision * change);
    }

    // The sweep operator leaves the coefficients in the last column, their variances on the diagonal, and the residual sum
    // of squares in the corner.
    private double[,] Sweep()
    {
        int size = _columns + 1;
        double[,] matrix = new double[size, size];
        for (int row = 0; row < size; row++)
        {
            for (int column = row; column < size; column++)
            {
                matrix[row, column] = matrix[column, row] = _products[(row * Width) + column];
            }

            matrix[row, row] += Ridge;
        }

        for (int pivot = 0; pivot < _columns; pivot++)
        {
            double inverse = 1 / Math.Max(matrix[pivot, pivot], Ridge);
            for (int row = 0; row < size; row++)
            {
                double factor = row == pivot ? 0 : matrix[row, pivot] * inverse;
                for (int column = 0; column < size; column++)
                {
                    matrix[row, column] -= column == pivot ? 0 : factor * matrix[pivot, column];
                }
            }

            for (int other = 0; other < size; other++)
            {
                matrix[other, pivot] = matrix[pivot, other] *= inverse;
            }

            matrix[pivot, pivot] = -inverse;
        }

        return matrix;
    }

    private struct Totals
    {
        public long RowsEver;
        public long SpareRows;
        public double BlockWeight;
        public double Offset;
        public double Scale;
    }
}
