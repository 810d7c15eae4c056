using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards.Tracking;
using FireRisk.Service.Words;
using static System.FormattableString;

namespace FireRisk.Service.Hazards.Overheating;

/// <summary>A terminal that has been too hot. It stays found until a repair or a person's decision.</summary>
internal sealed class OverheatingHazard : TrackedHazard
{
    private const double RoomCelsius = 20;

    public override string Name => "overheating";

    public static IReadOnlyList<AlertKind> Heating { get; } =
        [new(AlertKind.Overheating, "Hot terminal") { IsWiring = true, IsHeating = true }];

    public override IReadOnlyList<AlertKind> Kinds => Heating;

    public override int StateVersion => 1;

    public static double SizeOf(double celsius, double limitCelsius) =>
        (celsius - RoomCelsius) / Math.Max(1, limitCelsius - RoomCelsius);

    public override (double, double) Basis(PointLimits limits) =>
        (limits.Settings.TerminalWarningCelsius, limits.Settings.TerminalCriticalCelsius);

    public override ITracker Start(long point, PointLimits limits) => new ProbeTracker(limits.Settings);

    public override ITracker? Restore(int version, BinaryReader saved, long point, PointLimits limits) =>
        version == StateVersion ? new ProbeTracker(limits.Settings).Load(saved) : null;

    public override void Judge(BoardCase board)
    {
        bool watched = WarmTerminalHazard.Watches(board);
        foreach (TrackedPoint point in board.Points)
        {
            if (point.TrackOf(this)?.Tracker is ProbeTracker probe)
            {
                watched |= probe.HasProbe;
                probe.Spells.Report(board, Cause.At(AlertKind.Overheating, point.Point), spell => Word(spell, board.Time));
            }
        }

        if (!watched)
        {
            board.NotWatched("the temperature of its terminals");
        }
    }

    private static (string, string, string, double) Word(Spell spell, LocalTime time) => (
        Invariant($"A terminal has overheated: {spell.Worst:0} °C."),
        Invariant($"The probe read {spell.Worst:0} °C on {time.DateAndTime(spell.WorstAt)}; the limit is {spell.Limit:0} °C. ")
            + "PVC insulation is made for 70 °C.",
        spell.Severity == Severity.Critical
            ? "Take the load off or switch off now, and send an electrician today. "
                + "Have the terminal remade, and scorched cable cut back."
            : "Lessen the load, and book an electrician now to check the terminal that the probe is on.",
        SizeOf(spell.Worst, spell.Limit));
}
