using FireRisk.Risk.Contacts;
using FireRisk.Service.Evidence;

namespace FireRisk.Service.Hazards.Contacts;

/// <summary>
/// Carries a loop over a change of instrument. The step between two is theirs, as far as they can differ; whatever is beyond
/// that has happened in the wiring, and reaches the detector as a jump.
/// </summary>
internal sealed class MeterChange
{
    /// <summary>The most that the detector takes to find a new level.</summary>
    private const int SettlingReadings = 7;

    /// <summary>An uncalibrated meter may be 15 % out, and two may be so in opposite directions: 1.15 / 0.85.</summary>
    private const double UncalibratedShare = 0.36;

    /// <summary>Twice the design target of ±(2 % + 3 mΩ).</summary>
    private const double CalibratedShare = 0.04;
    private const double CalibratedOhm = 0.006;

    private string _meter = "";
    private long _calibration;
    private long _level;
    private int _settling;
    private double _expectedOhm;
    private double _ceilingOhm;

    /// <summary>A step up that was taken for the new meter's, although calibrated meters differ by less. 0 without one.</summary>
    public double DoubtfulOhm { get; private set; }

    public bool IsImport { get; private set; }

    private double CalibratedToleranceOhm => (CalibratedShare * _expectedOhm) + CalibratedOhm;

    public static MeterChange Load(BinaryReader saved) => new()
    {
        _meter = saved.ReadString(),
        _calibration = saved.ReadInt64(),
        _level = saved.ReadInt64(),
        _settling = saved.ReadInt32(),
        _expectedOhm = saved.ReadDouble(),
        _ceilingOhm = saved.ReadDouble(),
        DoubtfulOhm = saved.ReadDouble(),
        IsImport = saved.ReadBoolean(),
    };

    /// <param name="lastMs">The time of the reading before.</param>
    public ContactReading Admit(StoredReading stored, ContactDetector detector, long lastMs)
    {
        Source source = stored.Source!;
        var reading = new ContactReading(stored.Time, stored.Ohm!.Value, stored.Celsius)
        {
            SampledUncertaintyOhm = stored.IsFromSamples ? stored.Reading.UncertaintyMicroOhm / 1e6 : null,
        };
        bool replaced = source.Meter != _meter;
        if (replaced || stored.Reading.Calibration != _calibration)
        {
            _level++;
            _settling = 0;

            // A hand-held tester is held to other terminals, so nothing follows from its step.
            if (replaced && !IsImport && !source.IsImport && detector.ExcessOf(reading) != 0)
            {
                bool timeToGrow = stored.Reading.TimeMs - lastMs > TimeSpan.MillisecondsPerDay;
                SetCeiling(reading, detector, tight: timeToGrow && _calibration != 0 && stored.Reading.Calibration != 0);
            }
        }

        (_meter, _calibration, IsImport) = (source.Meter, stored.Reading.Calibration, source.IsImport);
        if (_settling > 0)
        {
            _settling--;
            reading = reading with { Ohm = Math.Min(reading.Ohm, _ceilingOhm) };
            double stepOhm = Math.Min(DoubtfulOhm, reading.Ohm - _expectedOhm);
            DoubtfulOhm = stepOhm > CalibratedToleranceOhm ? stepOhm : 0;
        }

        return reading with { Calibration = _level };
    }

    /// <summary>Once the terminals have been remade, the step was the meter's.</summary>
    public void Repair() => DoubtfulOhm = 0;

    public void Save(BinaryWriter saved)
    {
        saved.Write(_meter);
        saved.Write(_calibration);
        saved.Write(_level);
        saved.Write(_settling);
        saved.Write(_expectedOhm);
        saved.Write(_ceilingOhm);
        saved.Write(DoubtfulOhm);
        saved.Write(IsImport);
    }

    private void SetCeiling(ContactReading first, ContactDetector detector, bool tight)
    {
        ContactStatus status = detector.Status;
        _expectedOhm = first.Ohm - detector.ExcessOf(first) + Math.Max(0, status.ExcessOhm);
        double toleranceOhm = tight ? CalibratedToleranceOhm : UncalibratedShare * _expectedOhm;
        _ceilingOhm = _expectedOhm + toleranceOhm + (3 * status.NoiseOhm);
        DoubtfulOhm = _ceilingOhm - _expectedOhm;
        _settling = SettlingReadings;
    }
}
