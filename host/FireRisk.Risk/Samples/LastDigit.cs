namespace FireRisk.Risk.Samples;

/// <summary>Finds the step in which a meter gives a quantity, and follows it when the meter is set to another.</summary>
internal struct LastDigit
{
    private const int Memory = 200;

    private static readonly double[] Digits = [5, 2, 1, 0.5, 0.1, 0.01, 0];

    private int _index;
    private int _coarserInARow;

    public readonly double Size => Digits[_index];

    public void Note(double value)
    {
        while (!IsMultiple(value, Digits[_index]))
        {
            _index++;
        }

        _coarserInARow = _index > 0 && IsMultiple(value, Digits[_index - 1]) ? _coarserInARow + 1 : 0;
        if (_coarserInARow == Memory)
        {
            (_index, _coarserInARow) = (_index - 1, 0);
        }
    }

    // Some meters work in single precision, and write 231.4 as 231.39999.
    private static bool IsMultiple(double value, double digit) =>
        digit == 0 || Math.Abs(value - (Math.Round(value / digit) * digit)) < 1e-4;
}
