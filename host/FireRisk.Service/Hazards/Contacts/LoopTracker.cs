using FireRisk.Risk.Contacts;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards.Tracking;

namespace FireRisk.Service.Hazards.Contacts;

/// <summary>
/// The loop readings of one method. Active and passive ones differ in noise and bias, so each has its own detector.
/// </summary>
internal sealed class LoopTracker(long point, bool passive, ContactDetector detector)
{
    private const double NoiseMarginOhm = 0.03;

    private MeterChange _meter = new();
    private LoopDay? _today;

    public bool Passive => passive;

    public ContactDetector Detector { get; private set; } = detector;

    public RiseCourse Course { get; private set; } = new();

    /// <summary>Over the point's whole history.</summary>
    public long Readings { get; private set; }

    public long LastMs { get; private set; }

    /// <summary>The latest reading that showed a joint's raised resistance.</summary>
    public long LastRaisedMs { get; private set; }

    public bool LastWasImported => _meter.IsImport;

    /// <inheritdoc cref="MeterChange.DoubtfulOhm"/>
    public double StepAtChangeOhm => _meter.DoubtfulOhm;

    /// <summary>The last two readings were over the limit, and the detector waits for more before it alerts.</summary>
    public bool AwaitsConfirmation => Detector.Severity is null && Course.RecentOhm > Detector.Settings.LimitOhm
        && Course.RecentOhm > WatchedLoop.ClearOfNoise * Detector.Status.NoiseOhm;

    /// <summary>The median of the latest day, at 20 °C.</summary>
    public double Ohm => _today!.Row(point, passive).Ohm;

    public static LoopTracker Load(BinaryReader saved, long point, bool passive, ContactSettings settings) =>
        new(point, passive, ContactDetector.Restore(saved.ReadBytes(saved.ReadInt32()), settings))
        {
            Readings = saved.ReadInt64(),
            LastMs = saved.ReadInt64(),
            LastRaisedMs = saved.ReadInt64(),
            _today = LoopDay.Load(saved),
            _meter = MeterChange.Load(saved),
            Course = RiseCourse.Load(saved),
        };

    /// <returns>Whether the reading shows a joint's raised resistance.</returns>
    public bool Add(StoredReading stored, RollUps rollUps)
    {
        ContactReading reading = _meter.Admit(stored, Detector, LastMs);
        Detector.Add(reading);
        Readings++;
        LastMs = stored.Reading.TimeMs;
        if (_today?.Day != LoopDay.Of(LastMs))
        {
            Flush(rollUps);
            _today = new LoopDay(LoopDay.Of(LastMs));
        }

        double excess = Detector.ExcessOf(reading);
        _today.Add(LastMs, Detector.Compensate(stored.Ohm!.Value, reading.Celsius), excess);
        Course.Add(LastMs, excess, Detector);
        if (Detector.Severity is null)
        {
            return false;
        }

        // An intermittent joint stays in alarm while it reads well. Noise must not cut a steady one's episode into pieces.
        bool raised = excess > Math.Min(Detector.Rise.ExcessOhm / 2, Detector.Rise.ExcessOhm - NoiseMarginOhm);
        LastRaisedMs = raised ? LastMs : LastRaisedMs;
        return raised;
    }

    public void Add(Visit repair)
    {
        Course = new RiseCourse();
        _meter.Repair();
        if (repair.Kind == VisitKind.Rewiring)
        {
            Detector = new ContactDetector(Detector.Settings);
        }
        else
        {
            Detector.RecordRepair(repair.Time);
        }
    }

    public void Flush(RollUps rollUps)
    {
        if (_today is not null)
        {
            rollUps.Days.Add(_today.Row(point, passive));
        }
    }

    public void Save(BinaryWriter saved)
    {
        byte[] state = Detector.Save();
        saved.Write(state.Length);
        saved.Write(state);
        saved.Write(Readings);
        saved.Write(LastMs);
        saved.Write(LastRaisedMs);
        _today!.Save(saved);
        _meter.Save(saved);
        Course.Save(saved);
    }
}
