using FireRisk.Risk.Sections.Fitting;
using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Sections.Locating;

/// <summary>The places in one family where a joint could be, and which of them a rise fits best.</summary>
internal sealed class Lineup
{
    // No smaller rise is worth a visit, or can be told from a clamp that has moved.
    private const double SmallestShareOfLimit = 0.25;
    private const double SmallestOhm = 0.0015;

    // Where several conductors and taps are tried, chance has more ways to fit.
    private const double ManyDeviations = 0.7;

    private const double MostShared = 0.065;
    private const int MostTaps = 12;
    private const double TapPenalty = 2;
    private const double ShufflePenalty = 7;

    private readonly Family _family;

    public Lineup(Family family)
    {
        _family = family;
        Conductor?[] phases = [Conductor.L1, Conductor.L2, Conductor.L3, Conductor.N];
        IEnumerable<Suspect> own = family.Points.SelectMany(
            point => (point.IsThreePhase ? phases : [null]).Select(conductor => new Suspect([point], conductor)));
        IEnumerable<Suspect> shared = Risers(family).SelectMany(riser => (family.Upstream!.IsThreePhase ? phases : [null])
            .Select(conductor => new Suspect(riser.Points, conductor, riser.Penalty)));
        Suspects =
        [
            .. own.Concat(shared).Where(suspect => suspect.IsDistinct)
                .DistinctBy(suspect => $"{suspect.Conductor} {string.Join(' ', suspect.Beyond.Select(point => point.Order))}"),
        ];
    }

    public Family Family => _family;

    public Suspect[] Suspects { get; }

    /// <summary>The smallest rise that is beyond doubt.</summary>
    public static double ThresholdOhm(double limitOhm, double allowedOhm, double doubtOhm) =>
        Math.Max(Math.Max(SmallestShareOfLimit * limitOhm, SmallestOhm), allowedOhm + doubtOhm);

    public double LimitOhm(Suspect suspect) => suspect.Beyond[0].LimitAt(suspect.RatedAmps(_family.Upstream));

    public bool IsBeyondDoubt(Rise rise)
    {
        bool isOneOfMany = rise.Suspect.Conductor is not null || rise.Suspect.IsShared;
        double doubtOhm = (rise.Table.Deviations + (isOneOfMany ? ManyDeviations : 0)) * rise.Excess.DoubtOhm;

        // A joint in a riser raises many sections, and must not pass for warmth.
        double allowance = rise.Suspect.IsShared ? Math.Min(rise.Table.Allowance, MostShared) : rise.Table.Allowance;
        return rise.Excess.Ohm > doubtOhm
            && rise.IsCoherent
            && rise.Excess.Ohm > ThresholdOhm(LimitOhm(rise.Suspect), allowance * rise.HealthyOhm, doubtOhm);
    }

    /// <summary>How well each suspect that overlaps this one fits the same table, best first.</summary>
    public Rise[] Rivals(Rise rise)
    {
        Rise[] rivals =
        [
            .. Suspects.Where(rise.Suspect.Overlaps).Select(rise.Table.Fit).Append(rise)
                .Where(rival => rival.IsCoherent || rival == rise).OrderByDescending(rival => rival.Score),
        ];
        Rise shared = rivals.FirstOrDefault(rival => rival.Suspect.IsShared, rivals[0]);
        return [.. rivals.Prepend(Shuffled(shared)).OrderByDescending(rival => rival.Score)];
    }

    // Described risers first. Then, in case the flats are tapped off one in the order of the description, each tail of it.
    private static IEnumerable<(WatchedPoint[] Points, double Penalty)> Risers(Family family)
    {
        if (family.Upstream is null)
        {
            return [];
        }

        WatchedPoint[][] described =
        [
            .. family.Points.SelectMany(point => point.Description.Route.Select(run => (run, point)))
                .GroupBy(pair => pair.run, pair => pair.point).Select(points => points.ToArray()),
            family.Points,
        ];
        IEnumerable<WatchedPoint[]> tails = described.Where(points => points.Length > 2).SelectMany(points =>
            Enumerable.Range(1, MostTaps).Select(tap => points[(tap * points.Length / (MostTaps + 1))..]));
        return [.. described.Select(points => (points, 0.0)), .. tails.Select(points => (points, TapPenalty))];
    }

    // The flats may be in any order along the riser, so each is tried on the other side of the joint.
    private Rise Shuffled(Rise best)
    {
        if (!best.Suspect.IsShared)
        {
            return best;
        }

        foreach (WatchedPoint point in _family.Points.Concat(_family.Points))
        {
            Suspect now = best.Suspect;
            IEnumerable<WatchedPoint> beyond = now.Holds(point) ? now.Beyond.Except([point]) : now.Beyond.Append(point);
            var other = new Suspect(beyond, now.Conductor, now.Penalty + ShufflePenalty);
            if (other.IsShared && other.IsDistinct && best.Table.Fit(other) is { IsCoherent: true } rise
                && rise.Score > best.Score)
            {
                best = rise;
            }
        }

        return best;
    }
}
