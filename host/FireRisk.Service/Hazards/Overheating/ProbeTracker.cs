using FireRisk.Risk.Sites;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards.Tracking;

namespace FireRisk.Service.Hazards.Overheating;

/// <summary>Holds the temperatures that a meter's readings carry against the limits for a terminal.</summary>
internal sealed class ProbeTracker(SiteSettings settings) : ITracker
{
    public Spells Spells { get; } = new();

    public bool HasProbe { get; private set; }

    public Severity? Alarm => Spells.Highest;

    public object? Gist => (Spells.Last, HasProbe);

    public void Add(StoredReading reading, RollUps rollUps)
    {
        if (reading.Celsius is not { } celsius)
        {
            return;
        }

        HasProbe |= !reading.Source!.IsImport;
        if (celsius >= settings.TerminalCriticalCelsius)
        {
            Spells.Note(Severity.Critical, reading.Time, celsius, celsius, settings.TerminalCriticalCelsius);
        }
        else if (celsius >= settings.TerminalWarningCelsius)
        {
            Spells.Note(Severity.Warning, reading.Time, celsius, celsius, settings.TerminalWarningCelsius);
        }
    }

    public void Add(Visit repair) => Spells.Clear();

    public void Flush(RollUps rollUps, bool rewound)
    {
    }

    public ProbeTracker Load(BinaryReader saved)
    {
        HasProbe = saved.ReadBoolean();
        Spells.Load(saved);
        return this;
    }

    public void Save(BinaryWriter saved)
    {
        saved.Write(HasProbe);
        Spells.Save(saved);
    }
}
