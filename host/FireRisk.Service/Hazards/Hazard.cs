using FireRisk.Service.Evidence;

namespace FireRisk.Service.Hazards;

/// <summary>
/// One kind of danger. It turns evidence into findings, and says what it watches. It only reads, and it holds no state in its
/// own fields: what it says depends on the evidence and the time alone, never on what it has said before.
/// </summary>
internal abstract class Hazard
{
    /// <summary>A new hazard is a folder, and a line here.</summary>
    public static IReadOnlyList<Hazard> All { get; } =
    [
        new Sections.SectionHazard(),
        Contacts.ContactHazard.Instance,
        new Insulation.InsulationHazard(),
        new Inspections.InspectionHazard(),
        new Overload.OverloadHazard(),
        new Overheating.OverheatingHazard(),
        new Overheating.WarmTerminalHazard(),
        new Leakage.LeakageHazard(),
        new Voltage.VoltageHazard(),
        new Instruments.MeterHazard(),
        new Instruments.FitnessHazard(),
        new Instruments.SilenceHazard(),
    ];

    /// <summary>It is stored with its state and its findings.</summary>
    public abstract string Name { get; }

    public abstract IReadOnlyList<AlertKind> Kinds { get; }

    /// <summary>Whether it compares a building's boards whenever one is judged, and not only when one asks for that.</summary>
    public virtual bool AlwaysJudgesBuilding => false;

    /// <summary>Whether this reading calls for its board to be judged at once, apart from what a tracker makes of it.</summary>
    public virtual bool IsNews(StoredReading reading) => false;

    public abstract void Judge(BoardCase board);

    /// <summary>Gives all of the findings that come from comparing boards. Those that it does not give again are over.</summary>
    public virtual void Judge(BuildingCase building)
    {
    }
}
