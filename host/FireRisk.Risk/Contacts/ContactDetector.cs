using FireRisk.Risk.Contacts.Tracking;

namespace FireRisk.Risk.Contacts;

/// <summary>
/// Watches one circuit's loop resistance for a joint that is going bad. Work and memory per reading are constant, and the
/// same readings always give the same alerts. Give it readings of one measuring method, in time order, from one thread.
/// </summary>
public sealed class ContactDetector
{
    private const byte SnapshotVersion = 2;

    // Until the daily swing has been seen a few times, only a large rise alerts.
    private const double FirstDays = 3;
    private const double LargeRiseOhm = 0.03;

    private readonly LoopTrack _track;
    private readonly Alarm _alarm = new();
    private readonly RepairCheck _repair = new();
    private readonly LearningPeriod _learning = new();
    private long _firstTicks;
    private long _readings;
    private long _calibration;

    /// <summary>Starts with no knowledge of the circuit.</summary>
    public ContactDetector(ContactSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        Settings = settings;
        _track = new LoopTrack(settings);
    }

    /// <summary>The circuit's rating and limit.</summary>
    public ContactSettings Settings { get; }

    /// <summary>The severity of the alarm; null without one.</summary>
    public ContactSeverity? Severity => _alarm.IsRaised ? _alarm.Severity : null;

    /// <summary>How far the resistance has risen, for <see cref="RiseLocator"/>.</summary>
    public ContactRise Rise => _alarm.IsRaised
        ? new ContactRise(_alarm.ExcessOhm, _alarm.UncertaintyOhm, _alarm.Severity, IsKnown: true)
        : Sensitivity.SuspectedRise(_track, _learning.IsOver);

    /// <summary>All that is known now. It is put together on each call.</summary>
    public ContactStatus Status
    {
        get
        {
            ContactRise rise = Rise;
            double smallestOhm = Sensitivity.SmallestDetectableOhm(_track);
            var status = new ContactStatus
            {
                State = _alarm.IsRaised ? ContactState.Alarm
                    : !_learning.IsOver ? ContactState.Learning
                    : smallestOhm < Settings.LimitOhm ? ContactState.Healthy
                    : ContactState.CannotResolve,
                Readings = _readings,
                LastReading = _readings > 0 ? TimeOf(_track.Day) : null,
                BaselineOhm = _track.Model.BaselineOhm,
                NoiseOhm = _track.Noise.Ohm,
                OhmPerKelvin = _track.Model.OhmPerKelvin,
                Rise = rise,
                Watts = Settings.Watts(Math.Max(0, rise.ExcessOhm)),
                WattsUncertainty = Settings.Watts(rise.UncertaintyOhm),
                LimitOhm = Settings.LimitOhm,
                SmallestDetectableOhm = smallestOhm,
                SmallestDetectableWatts = Settings.Watts(smallestOhm),
                Repair = _repair.Outcome,
                RepairedAt = _repair.Time,
            };
            status = !_alarm.IsRaised ? status : status with
            {
                Pattern = _alarm.Pattern,
                Onset = TimeOf(_alarm.OnsetDay),
                AlarmSince = TimeOf(_alarm.RaisedDay),
                SeveritySince = TimeOf(_alarm.SeverityDay),
                OhmPerDay = _alarm.OhmPerDay,
                DaysToLimit = _alarm.DaysToLimit(Settings.LimitOhm),
            };
            return status with { Summary = Wording.Summary(status, Settings, _learning) };
        }
    }

    /// <summary>Goes on exactly where <see cref="Save"/> left off. The settings may have changed since.</summary>
    /// <exception cref="InvalidDataException">The bytes are damaged, or from a newer version.</exception>
    public static ContactDetector Restore(ReadOnlyMemory<byte> saved, ContactSettings settings)
    {
        var detector = new ContactDetector(settings);
        Snapshot.Restore(SnapshotVersion, saved, detector.Keep);
        return detector;
    }

    /// <summary>The whole state, in a fixed number of bytes.</summary>
    public byte[] Save() => Snapshot.Save(SnapshotVersion, Keep);

    /// <summary>Takes the next reading. One that is earlier than the last counts as made at the same time.</summary>
    /// <returns>An alert if this reading raised the alarm or made it more severe; otherwise null.</returns>
    public ContactAlert? Add(ContactReading reading)
    {
        if (!(Math.Abs(reading.Ohm) <= ContactReading.MostOhm))
        {
            throw new ArgumentOutOfRangeException(nameof(reading), reading.Ohm, "That is no loop resistance.");
        }

        if (_readings++ == 0)
        {
            (_firstTicks, _calibration) = (reading.Time.UtcTicks, reading.Calibration);
        }
        else if (reading.Calibration != _calibration)
        {
            _calibration = reading.Calibration;
            _track.Recalibrate();
            _repair.LoseReference();
        }

        double day = Math.Max(_track.Day, DayOf(reading.Time));
        _learning.Note(day - _track.Day, _track.Noise.IntervalDays);
        HighSpell? spell = _track.Add(day, reading, _alarm);
        if (!_track.IsSettled)
        {
            return null;
        }

        bool wasRaised = _alarm.IsRaised;
        if (wasRaised)
        {
            FollowRise(day, spell);
        }
        else if (LookForRise(day, spell))
        {
            _repair.NoteAlarm(reading.Time);
        }

        return _alarm.IsRaised && (_alarm.Escalate(Settings.LimitOhm) || !wasRaised) ? Alert(reading.Time) : null;
    }

    /// <summary>
    /// Ends the alarm, learns a new baseline and checks it against the healthy one. For rewiring, start afresh.
    /// </summary>
    public void RecordRepair(DateTimeOffset time)
    {
        _repair.Begin(time, _track.Model, _alarm.IsRaised ? _alarm.ExcessOhm : 0);
        if (!_track.HasBaseline)
        {
            _repair.LoseReference();
        }

        _alarm.Clear();
        _track.Repair();
        _learning.Restart();
    }

    /// <summary>A resistance as it would read at 20 °C, to show beside <see cref="ContactStatus.BaselineOhm"/>.</summary>
    public double Compensate(double ohm, double? celsius) => ohm - _track.CompensationOhm(celsius);

    /// <summary>One reading's resistance over the present baseline, noise and all; 0 until there is a baseline.</summary>
    public double ExcessOf(ContactReading reading) =>
        _track.HasBaseline ? reading.Ohm - _track.HealthyOhm(DayOf(reading.Time), reading.Celsius) : 0;

    private bool LookForRise(double day, HighSpell? spell)
    {
        LoopModel model = _track.Model;
        double smallestOhm = Math.Max(_track.SmallestAlertOhm, day < FirstDays ? LargeRiseOhm : 0);
        (Ramp ramp, double share) = _track.Ramps.Strongest(day, smallestOhm, leastShare: 1);
        double leftOverOhm = Math.Max(0, _repair.LeftOverOhm(model));
        double onsetDay = day;
        GrowthPattern pattern = GrowthPattern.Steady;
        if (spell is { } high && high.ExcessOhm >= Math.Max(smallestOhm, 5 * _track.OwnWanderOhm))
        {
            if (high.Sustained && _track.TryUndoFall(high.ExcessOhm))
            {
                return false;
            }

            pattern = high.Sustained ? GrowthPattern.Sudden : GrowthPattern.Intermittent;
            _alarm.Raise(day, high.StartDay, high.ExcessOhm, _track.Noise.Ohm, pattern);
            FollowRise(day, high);
            return true;
        }

        if (share > 0)
        {
            model.Correct(ramp.Correction(day), ramp.OhmPerDay, ramp.RateVariance);
            onsetDay = ramp.OnsetDay;
        }
        else if (_repair.HasFailed(model, _learning.Readings, _learning.IsOver, Settings))
        {
            model.Shift(Terms.Baseline, -leftOverOhm);
            model.Shift(Terms.Excess, leftOverOhm);
            pattern = GrowthPattern.Sudden;
        }
        else
        {
            if (share < 0)
            {
                _track.AcceptFall(day - ramp.OnsetDay);
            }

            return false;
        }

        _alarm.Raise(day, onsetDay, model.ExcessOhm, Math.Sqrt(model.ExcessVariance), pattern);
        return true;
    }

    private void FollowRise(double day, HighSpell? spell)
    {
        if (spell is { Sustained: false } flare)
        {
            _alarm.FollowFlare(day, flare.ExcessOhm, _track.Noise.Ohm);
            return;
        }

        if (spell is { } jump)
        {
            _track.JumpTo(jump.ExcessOhm);
        }

        _alarm.Follow(day, _track.Model.ExcessOhm, Math.Sqrt(_track.Model.ExcessVariance));
    }

    private ContactAlert Alert(DateTimeOffset time)
    {
        ContactStatus status = Status;
        return new ContactAlert(
            time, _alarm.Severity, _alarm.Pattern, status.ExcessOhm, status.Watts, status.DaysToLimit, status.Summary);
    }

    private double DayOf(DateTimeOffset time) => (double)(time.UtcTicks - _firstTicks) / TimeSpan.TicksPerDay;

    // To the millisecond, which undoes the rounding in a count of days.
    private DateTimeOffset TimeOf(double day) =>
        new(_firstTicks + ((long)Math.Round(day * TimeSpan.MillisecondsPerDay) * TimeSpan.TicksPerMillisecond), TimeSpan.Zero);

    private void Keep(Snapshot snapshot)
    {
        snapshot.Field(ref _firstTicks);
        snapshot.Field(ref _readings);
        snapshot.Field(ref _calibration);
        _track.Keep(snapshot);
        _alarm.Keep(snapshot);
        _repair.Keep(snapshot);
        _learning.Keep(snapshot);
    }
}
