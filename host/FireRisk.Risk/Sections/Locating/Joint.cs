using FireRisk.Risk.Contacts;
using FireRisk.Risk.Contacts.Tracking;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Sections.Locating;

/// <summary>A joint that has been found. Its place may be corrected as it grows; it stays the same joint.</summary>
internal sealed class Joint
{
    public const double RelapseDays = 90;

    private readonly List<string> _beyond = [];
    private string _key = "";
    private string _upstream = "";
    private State _state = new() { RepairedMs = Ms.Never };

    public string Key { get => _key; init => _key = value; }

    /// <summary>Null for the supply.</summary>
    public string? UpstreamId => _upstream.Length > 0 ? _upstream : null;

    public IReadOnlyList<string> BeyondIds => _beyond;

    public Conductor? Conductor => _state.Conductor == 0 ? null : _state.Conductor;

    public Alarm Alarm { get; } = new();

    /// <summary>Each day's 95 % interval of its excess.</summary>
    public Trace Days { get; } = new(Ms.Day, 366);

    public double FoundDay { get => _state.FoundDay; init => _state.FoundDay = value; }

    /// <summary>The lowest that no other joint of the building had when it was found, from 0.</summary>
    public long Number { get => _state.Number; init => _state.Number = value; }

    public double SeenDay { get => _state.SeenDay; set => _state.SeenDay = value; }

    public RepairOutcome Repair { get => _state.Repair; set => _state.Repair = value; }

    public long RepairedMs => _state.RepairedMs;

    public bool IsOpen => Repair is RepairOutcome.None or RepairOutcome.DidNotWork;

    public void Place(WatchedPoint? upstream, Suspect suspect)
    {
        _beyond.Clear();
        _beyond.AddRange(suspect.Beyond.Select(point => point.Id));
        (_upstream, _state.Conductor) = (upstream?.Id ?? "", suspect.Conductor ?? 0);
    }

    /// <summary>Takes the latest repair at its place. One from before it was found is no repair of it.</summary>
    public void NoteRepair(long timeMs)
    {
        bool counts = Ms.Days(timeMs) >= FoundDay;
        long repairedMs = counts ? timeMs : Ms.Never;
        if (repairedMs != _state.RepairedMs)
        {
            (_state.RepairedMs, Repair) = (repairedMs, counts ? RepairOutcome.Checking : RepairOutcome.None);
        }
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Text(ref _key);
        snapshot.Text(ref _upstream);
        snapshot.Texts(_beyond);
        snapshot.Field(ref _state);
        Alarm.Keep(snapshot);
        Days.Keep(snapshot);
    }

    private struct State
    {
        public double FoundDay;
        public double SeenDay;
        public long Number;
        public long RepairedMs;
        public Conductor Conductor;
        public RepairOutcome Repair;
    }
}
