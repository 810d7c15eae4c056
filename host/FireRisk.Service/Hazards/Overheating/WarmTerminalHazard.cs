using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards.Watching;
using static System.FormattableString;

namespace FireRisk.Service.Hazards.Overheating;

/// <summary>
/// A terminal that is too hot for its load, in samples. Its findings have the cause that <see cref="OverheatingHazard"/> gives
/// those from readings, so one terminal has one alert.
/// </summary>
internal sealed class WarmTerminalHazard : SampledHazard
{
    public override string Name => "warm-terminal";

    public override IReadOnlyList<AlertKind> Kinds => OverheatingHazard.Heating;

    /// <summary>Whether the board's samples carry a working probe.</summary>
    public static bool Watches(BoardCase board) =>
        LiveWatch.OrNone(board)?.PointAt(board.Board.Id)?.Channels
            .Any(channel => channel.Heat is { HasProbe: true, IsProbeFaulty: false }) == true;

    protected override void ShowWatch(BoardCase board, LiveWatch live, WatchedPoint point)
    {
        if (live.MessagesAt(board.Board.Id).FirstOrDefault(message => message.Kind == MessageKind.ProbeFault) is not { } fault)
        {
            return;
        }

        const string Headline = "A terminal's probe is open or shorted.";
        var cause = Cause.OnBoard(AlertKind.MeterFault, board.Board.Id, "probe");
        DateTimeOffset seen = Ms.Time(point.Channels.Max(channel => channel.Heat.ProbeMs));
        board.Show(new Watch(Condition.Faulty, Headline));
        board.Report(new Finding(cause, Severity.Warning, Headline, fault.Text, "Have the probe and its lead checked.")
        {
            Since = board.Previous.FirstOrDefault(finding => finding.Cause == cause)?.Since ?? seen,
            EvidenceAt = seen,
            GoesOn = true,
            IsAboutCircuit = false,
        });
    }

    protected override Finding Word(Finding finding, WatchFinding found, SiteSettings settings) => finding with
    {
        Headline = found.Size >= settings.TerminalWarningCelsius
            ? Invariant($"A terminal has overheated: {found.Size:0} °C.")
            : Invariant($"A terminal runs too hot for its load: {found.Size:0} °C."),
        Size = OverheatingHazard.SizeOf(found.Size, settings.TerminalCriticalCelsius),
    };
}
