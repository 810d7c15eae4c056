using FireRisk.Protocol;
using FireRisk.Risk.Contacts;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards.Tracking;

namespace FireRisk.Service.Hazards.Contacts;

/// <summary>One point's loop readings and repairs.</summary>
internal sealed class ContactTracker(long point, PointLimits limits) : ITracker
{
    private const long LongestGapMs = TimeSpan.MillisecondsPerDay;
    private const long ActiveLeadsForMs = 7 * TimeSpan.MillisecondsPerDay;

    private readonly OpenEpisode _watched = new(point, EpisodeKind.LoopWatched);
    private readonly OpenEpisode _raised = new(point, EpisodeKind.RaisedContact);
    private LoopTracker? _active;
    private LoopTracker? _passive;

    /// <summary>
    /// The method that speaks for the point: the one with the worse alarm, or else the test load while it is in use.
    /// </summary>
    public LoopTracker? Loop
    {
        get
        {
            if (_active is null || _passive is null)
            {
                return _active ?? _passive;
            }

            int worse = Nullable.Compare(_passive.Detector.Severity, _active.Detector.Severity);
            bool passiveLeads = worse > 0 || (worse == 0 && _passive.LastMs - _active.LastMs > ActiveLeadsForMs);
            return passiveLeads ? _passive : _active;
        }
    }

    public Severity? Alarm => Loop?.Detector.Severity is { } severity ? ContactWords.SeverityOf(severity) : null;

    // An alarm's figures, and the progress of learning, change with every reading.
    // Otherwise a day's readings change only how fresh the state is.
    public object? Gist => Loop switch
    {
        null => null,
        { Detector.Severity: not null } or { Detector.Status.State: ContactState.Learning } => Loop.Readings,
        { AwaitsConfirmation: true } => Loop.Readings,
        var loop => (
            ContactWords.ConditionOf(loop.Detector.Status), LoopDay.Of(loop.LastMs), loop.Passive, loop.LastWasImported,
            loop.StepAtChangeOhm),
    };

    private ContactSettings Settings => new() { RatedAmps = limits.RatedAmps, LimitWatts = limits.Settings.HeatingLimitWatts };

    public void Add(StoredReading reading, RollUps rollUps)
    {
        if (reading.Reading.Kind != ReadingKind.Loop)
        {
            return;
        }

        bool passive = reading.Reading.Passive;
        ref LoopTracker? loop = ref passive ? ref _passive : ref _active;
        loop ??= new LoopTracker(point, passive, new ContactDetector(Settings));
        long timeMs = reading.Reading.TimeMs;
        long gapMs = loop.Readings == 0 ? 0 : timeMs - loop.LastMs;
        bool raised = loop.Add(reading, rollUps);
        if (loop == Loop && gapMs <= LongestGapMs)
        {
            _watched.Add(timeMs - gapMs, timeMs, gapMs, rollUps);
            _raised.Add(timeMs - gapMs, timeMs, raised ? gapMs : 0, rollUps);
        }
    }

    public void Add(Visit repair)
    {
        _active?.Add(repair);
        _passive?.Add(repair);
    }

    public void Flush(RollUps rollUps, bool rewound)
    {
        _active?.Flush(rollUps);
        _passive?.Flush(rollUps);
        _watched.Flush(rollUps, rewound);
        _raised.Flush(rollUps, rewound);
    }

    public ContactTracker Load(BinaryReader saved)
    {
        _watched.Load(saved);
        _raised.Load(saved);
        _active = saved.ReadBoolean() ? LoopTracker.Load(saved, point, passive: false, Settings) : null;
        _passive = saved.ReadBoolean() ? LoopTracker.Load(saved, point, passive: true, Settings) : null;
        return this;
    }

    public void Save(BinaryWriter saved)
    {
        _watched.Save(saved);
        _raised.Save(saved);
        saved.Write(_active is not null);
        _active?.Save(saved);
        saved.Write(_passive is not null);
        _passive?.Save(saved);
    }
}
