using FireRisk.Risk.FireProbability;
using FireRisk.Risk.Insulation;
using FireRisk.Risk.Protection;
using FireRisk.Risk.Shock;
using FireRisk.Risk.ShortCircuits;
using FireRisk.Risk.Sites;

namespace FireRisk.Risk.Assessments;

/// <summary>One building: its figure, what drives it, what would lower it most, and what had to be assumed.</summary>
internal sealed class Assessment
{
    public const string Caveat = "These figures rank buildings and remedies. They are not forecasts of a fire.";

    // Less than this is rounding, not a gain.
    private const double LeastRelief = 1e-15;

    private readonly Lazy<IReadOnlyList<Remedy>> _remedies;
    private readonly double _sumOfCauses;

    private Assessment(Evidence evidence, DateOnly today)
    {
        var fire = new FireSurvey(evidence, today);
        var insulation = new InsulationSurvey(evidence);
        var wiring = new WiringSurvey(evidence, insulation);

        Building = evidence.Building.Name;
        Rooms = fire.Rooms;
        Protection = fire.Protection;
        Fire = Chance.Any(Rooms.Select(room => room.Probability));
        ShortCircuit = wiring.Hazard;
        ShortCircuitWithoutRcds = wiring.WithoutRcds.Probability;
        InsulationQc = insulation.Published;
        Shock = EvaluateShock(evidence, insulation.Combined);
        Warnings = [.. insulation.Warnings, .. WiringDefects.Of(evidence.Places), .. Protection.SelectMany(BadDevices)];
        Causes =
        [
            .. fire.Causes().Concat(wiring.Causes()).Where(cause => cause.Probability > 0)
                .OrderByDescending(cause => cause.Probability),
        ];
        _sumOfCauses = Causes.Sum(cause => cause.Probability);
        Assumptions = evidence.Assumptions;

        // Ordering a portfolio needs only the figure, which costs a small part of what the remedies do.
        // They are compared in single precision, so that rounding does not put the heavier of two equal jobs first.
        _remedies = new(() => WithDangers(evidence,
        [
            .. new FireRemedies(evidence, fire, ShortCircuit.Probability).All()
                .Concat(new WiringRemedies(wiring, insulation, Fire).All())
                .Where(remedy => remedy.Relief > LeastRelief)
                .OrderByDescending(remedy => (float)remedy.Removed).ThenByDescending(remedy => (float)remedy.Relief),
        ]));
    }

    public string Building { get; }

    /// <summary>The building's figure: fire from heating or from a short circuit, taken as independent (ours).</summary>
    public double Risk => Chance.Either(Fire, ShortCircuit.Probability);

    /// <summary>From overloads and raised contact resistance, by GOST 12.1.004.</summary>
    public double Fire { get; }

    public IReadOnlyList<RoomFire> Rooms { get; }

    public ShortCircuitHazard ShortCircuit { get; }

    public double ShortCircuitWithoutRcds { get; }

    /// <summary>Q_c of everything that was tested, together.</summary>
    public double? InsulationQc { get; }

    /// <summary>In the order of maintenance.</summary>
    public IReadOnlyList<ProtectionRating> Protection { get; }

    /// <summary>Another harm than fire, so it is no part of <see cref="Risk"/>.</summary>
    public ShockRisk? Shock { get; }

    /// <summary>What needs attention whatever the figure is.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Largest first.</summary>
    public IReadOnlyList<Cause> Causes { get; }

    /// <summary>The one that removes most comes first, after any critical danger; of equals, the lighter job.</summary>
    public IReadOnlyList<Remedy> Remedies => _remedies.Value;

    public IReadOnlyList<Assumption> Assumptions { get; }

    /// <summary>The share of the figure that rests on defaults, and that measuring could move either way.</summary>
    public double AssumedShare => Causes.Where(cause => cause.Assumed).Sum(ShareOf);

    /// <summary>Null for a building with no board, of which nothing can be said.</summary>
    /// <param name="today">The day to which periodic tests have aged.</param>
    /// <param name="live">What meters know of each place. It goes before what the site's description states.</param>
    public static Assessment? Of(Building building, DateOnly today, Func<Place, Observations?>? live = null) =>
        building.Boards.Count == 0 ? null : new Assessment(new Evidence(building, live), today);

    public double ShareOf(Cause cause) => cause.Probability / _sumOfCauses;

    public double ShareOf(Remedy remedy) => remedy.Removed / Risk;

    // A danger that the figure does not count must not sink to the bottom for that.
    private static Remedy[] WithDangers(Evidence evidence, Remedy[] counted)
    {
        ILookup<bool, Remedy> critical = evidence.Places
            .SelectMany(place => evidence[place].Dangers, (place, danger) => (place.Name, Danger: danger))
            .ToLookup(
                each => each.Danger.IsCritical,
                each => new Remedy(each.Danger.Kind, each.Name, each.Danger.Action, 0, 0) { OutsideFigure = true });
        return [.. critical[true], .. counted.Take(1), .. critical[false], .. counted.Skip(1)];
    }

    private static IEnumerable<string> BadDevices(ProtectionRating protection) => protection.Devices
        .Where(each => each.Condition < Harrington.MediumFrom)
        .Select(
            each => $"The condition of {each.Device.Name} at {protection.Board} is {Harrington.Grade(each.Condition!.Value)}.");

    private static ShockRisk? EvaluateShock(Evidence evidence, double? qc)
    {
        if (evidence.Building.Shock is { InsulationBreaks: null })
        {
            evidence.Assume(
                $"No probability for shock event B: the Q_c of {(qc is null ? "the reference" : "this")} building is taken");
        }

        return evidence.Building.Shock?.Evaluate(qc ?? Qc.Reference(evidence.Settings.InsulationCoefficient));
    }
}
