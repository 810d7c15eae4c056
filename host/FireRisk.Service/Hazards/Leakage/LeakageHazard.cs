using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;
using FireRisk.Service.Hazards.Watching;
using FireRisk.Service.Words;

namespace FireRisk.Service.Hazards.Leakage;

/// <summary>Current that leaks to earth, as through damp insulation.</summary>
internal sealed class LeakageHazard : SampledHazard
{
    private const string Unwatched = "leakage to earth";

    public override string Name => "leakage";

    public override IReadOnlyList<AlertKind> Kinds { get; } =
        [new(AlertKind.ResidualCurrent, "Leakage to earth") { IsWiring = true }];

    protected override void ShowWatch(BoardCase board, LiveWatch live, WatchedPoint point)
    {
        if (point.Residual.LatestMs == Ms.Never || board.HasCome(Ms.Time(point.Residual.LatestMs) + board.Monitoring.StaleAfter))
        {
            board.NotWatched(Unwatched);
        }
    }

    protected override void NoteUnsampled(BoardCase board) => board.NotWatched(Unwatched);

    protected override Finding Word(Finding finding, WatchFinding found, SiteSettings settings) => finding with
    {
        Headline = $"Current is leaking to earth: {Figures.Quantity(found.Size, "mA", 2)}.",
        Size = found.Size,
    };
}
