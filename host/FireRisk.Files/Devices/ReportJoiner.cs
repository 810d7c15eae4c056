using FireRisk.Risk.Samples;

namespace FireRisk.Files.Devices;

/// <summary>
/// Makes one channel's reports into samples. Reports that come together are one sample, and what they leave out is taken
/// to be unchanged, as devices that report on a change mean it.
/// </summary>
internal sealed class ReportJoiner
{
    /// <summary>Reports within this time of the first belong together.</summary>
    public const int WindowMs = 500;

    public const double LowestVolts = 30;

    // A steady load may go unreported for a night. The supply never stands still for long.
    private const long LongestHeldVoltsMs = 3_600_000;
    private const long LongestHeldLoadMs = 24 * 3_600_000;

    private static readonly int Load = Report.Bit(Measure.Amps) | Report.Bit(Measure.Watts) | Report.Bit(Measure.ExportWatts);
    private static readonly int Power = Report.Bit(Measure.Watts) | Report.Bit(Measure.ExportWatts);

    private Report _known;
    private int _fresh;
    private bool _hasFinished;
    private long _voltsAtMs;
    private long _loadAtMs;

    /// <summary>When the reports that wait for more began; null if none waits.</summary>
    public long? WaitingSinceMs => _fresh == 0 ? null : _known.TimeMs;

    /// <summary>Whether <paramref name="report"/> starts a new sample, so that <see cref="Finish"/> must come first.</summary>
    public bool IsEndedBy(in Report report) =>
        _fresh != 0 && ((_fresh & report.Given) != 0 || Math.Abs(report.TimeMs - _known.TimeMs) > WindowMs);

    /// <summary>For a source whose every report is whole, so that what one leaves out was not measured.</summary>
    public void Forget() => _known = default;

    /// <returns>Whether the sample is whole, so that there is nothing to wait for.</returns>
    public bool Add(in Report report)
    {
        int expected = _known.Given;
        if (_fresh == 0)
        {
            (_known.TimeMs, _known.Phase) = (report.TimeMs, report.Phase);
        }

        _known.Update(report);
        _fresh |= report.Given;
        if (report.Has(Measure.Volts))
        {
            _voltsAtMs = report.TimeMs;
        }

        if ((report.Given & Load) != 0)
        {
            _loadAtMs = report.TimeMs;
        }

        // The first reports show what the device has to say.
        return _hasFinished && (expected & ~_fresh) == 0;
    }

    /// <summary>The sample that the waiting reports make. Null without mains voltage, which loggers write as 0 V.</summary>
    public Sample? Finish()
    {
        (int fresh, _fresh, _hasFinished) = (_fresh, 0, true);
        if (fresh == 0 || _known[Measure.Volts] is not (>= LowestVolts and double volts)
            || Math.Abs(_known.TimeMs - _voltsAtMs) > LongestHeldVoltsMs)
        {
            return null;
        }

        bool hasLoad = Math.Abs(_known.TimeMs - _loadAtMs) <= LongestHeldLoadMs;
        double? watts = hasLoad ? Watts(volts) : null;
        double? Probe(Measure measure) => (fresh & Report.Bit(measure)) != 0 ? _known[measure] : null;
        int deciding = (_known.Given & Power) != 0 ? Power : Load;
        return new Sample(_known.TimeMs, volts)
        {
            Phase = _known.Phase,
            Amps = hasLoad && _known[Measure.Amps] is { } amps ? Math.Abs(amps) : null,
            Watts = watts,
            IsVoltageHeld = (fresh & Report.Bit(Measure.Volts)) == 0,
            IsLoadHeld = hasLoad && (_known.Given & Load) != 0 && (fresh & deciding) == 0,
            Celsius = Probe(Measure.Celsius),
            AmbientCelsius = Probe(Measure.AmbientCelsius),
            ResidualMilliAmps = Probe(Measure.ResidualMilliAmps),
        };
    }

    private double? Watts(double volts)
    {
        if ((_known.Given & Power) != 0)
        {
            return (_known[Measure.Watts] ?? 0) - Math.Abs(_known[Measure.ExportWatts] ?? 0);
        }

        double? amps = _known[Measure.Amps];
        if (_known[Measure.PowerFactor] is not { } factor)
        {
            return amps < 0 ? volts * amps : null;
        }

        // Some loggers give it in per cent.
        double fraction = Math.Abs(factor) > 1.1 ? factor / 100 : factor;
        return volts * amps * (amps < 0 ? Math.Abs(fraction) : fraction);
    }
}
