using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards.Tracking;
using FireRisk.Service.Storage;
using FireRisk.Service.Words;
using static System.FormattableString;

namespace FireRisk.Service.Hazards.Overload;

/// <summary>Wiring that carries more than its rated current.</summary>
internal sealed class OverloadHazard : TrackedHazard
{
    public override string Name => "overload";

    public override IReadOnlyList<AlertKind> Kinds { get; } =
        [new(AlertKind.Overload, "Overload") { IsWiring = true, IsHeating = true }];

    public override int StateVersion => 1;

    public override (double, double) Basis(PointLimits limits) => (limits.RatedAmps, 0);

    public override ITracker Start(long point, PointLimits limits) => new OverloadTracker(point, limits.RatedAmps);

    public override ITracker? Restore(int version, BinaryReader saved, long point, PointLimits limits) =>
        version == StateVersion ? new OverloadTracker(point, limits.RatedAmps).Load(saved) : null;

    public override void Forget(Sql sql, long point, long afterMs) =>
        RollUps.ForgetEpisodes(sql, point, afterMs, EpisodeKind.LoadWatched, EpisodeKind.Overload);

    public override void Judge(BoardCase board)
    {
        bool watched = false;
        foreach (TrackedPoint point in board.Points)
        {
            if (point.TrackOf(this)?.Tracker is OverloadTracker { LastMs: > 0 } load)
            {
                watched |= !board.HasCome(DateTimeOffset.FromUnixTimeMilliseconds(load.LastMs) + board.Monitoring.StaleAfter);
                load.Spells.Report(board, Cause.At(AlertKind.Overload, point.Point), spell => Word(spell, board.Time));
            }
        }

        if (!watched)
        {
            board.NotWatched("overload");
        }
    }

    public static (string Headline, string Evidence, string Action, double Size) Word(Spell spell, LocalTime time)
    {
        double minutes = TimeSpan.FromMilliseconds(spell.Worst).TotalMinutes;
        string day = time.Date(spell.WorstAt);
        string peak = spell.Peak > 0 ? Invariant($", and reached {spell.Peak:0.#} A") : "";
        string evidence =
            Invariant(
                $"On {day} the current was over the rated {spell.Limit:0.#} A for {minutes:0} minutes{peak}.");
        double heat = Math.Pow(Math.Max(1, spell.Peak / spell.Limit), 2);
        if (spell.Severity == Severity.Critical)
        {
            return (
                "The wiring is heavily overloaded, and its breaker has not tripped.",
                Invariant($"{evidence} It stayed over {OverloadTracker.TrippingFactor} times the rating for more than an hour, ")
                    + "within which a breaker must trip.",
                "Take load off today. Have an electrician check that the breaker works and suits the cable.",
                heat);
        }

        return (
            "The wiring is carrying more than its rated current.",
            evidence,
            "Find the appliances that run together, and spread them over other circuits. Check that the breaker suits the cable.",
            heat);
    }
}
