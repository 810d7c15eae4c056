using FireRisk.Simulator.Physics;
using static System.FormattableString;

namespace FireRisk.Simulator.Blocks;

/// <summary>
/// A block's cables, households and meters: an intake, a 63 A riser with a run for each floor, 40 A flats, and 16 A circuits
/// with plugs. Its description says only that the flats are on the riser, not where.
/// </summary>
internal sealed class BlockWiring
{
    private const int MostFloors = 8;

    private readonly BlockPlan _plan;
    private readonly Noise _noise;
    private readonly Dice _dice;

    public BlockWiring(BlockPlan plan, Noise noise)
    {
        (_plan, _noise, _dice) = (plan, noise, new Dice(noise));

        // A larger block has heavier cables.
        double scale = Math.Min(1, 9.0 / plan.Flats);
        Service = new Run(null, scale * _dice.Between(0.05, 0.2), scale * 0.04);
        CheapMeter feeding = AddMeter("intake", Service, [0, 1, 2], 100, null);
        for (int phase = 0; phase < 3; phase++)
        {
            Households.Add(new Household(Service, phase, Habit.Landlord, 0.4, _dice));
        }

        int floors = Math.Min(MostFloors, (plan.Flats + 2) / 3);
        for (int floor = 0; floor < floors; floor++)
        {
            double ohm = scale * (floor == 0 ? _dice.Between(0.008, 0.025) : _dice.Between(0.003, 0.006));
            Riser.Add(AddRun(Riser.LastOrDefault(Service), ohm));
        }

        if (plan.HasLandingMeter)
        {
            feeding = AddMeter("landing", Riser[0], [0, 1, 2], 63, feeding);
        }

        for (int flat = 0; flat < plan.Flats; flat++)
        {
            AddFlat(flat, Riser[flat / 3 * floors / ((plan.Flats + 2) / 3)], feeding);
        }
    }

    /// <summary>From the transformer to the intake.</summary>
    public Run Service { get; }

    /// <summary>From the bottom.</summary>
    public List<Run> Riser { get; } = [];

    public List<Run> Indoors { get; } = [];

    public List<Household> Households { get; } = [];

    public List<CheapMeter> Meters { get; } = [];

    /// <summary>A site file for the block.</summary>
    public string SiteYaml => $"version: 1\nbuildings:\n{BuildingYaml()}";

    /// <param name="name">"intake", "landing", "flat-1" or "plug-1".</param>
    public CheapMeter this[string name] => Meters.Single(meter => meter.Id == _plan.Prefix + name);

    private string BuildingYaml()
    {
        List<string> lines =
        [
            $"  - name: {_plan.Name}",
            "    boards:",
            $"      - {{ name: Intake, meter: {_plan.Prefix}intake, phases: 3, rated_amps: 100,",
            "          circuits: [{ name: riser, breaker: gG63, phases: 3 }] }",
        ];
        string feed = "fed_by: Intake, via: riser";
        if (_plan.HasLandingMeter)
        {
            lines.Add($"      - {{ name: Landing, meter: {_plan.Prefix}landing, phases: 3, rated_amps: 63, {feed} }}");
            feed = "fed_by: Landing";
        }

        for (int flat = 1; flat <= _plan.Flats; flat++)
        {
            string meter = flat <= _plan.Flats - _plan.UnmeteredFlats ? Invariant($", meter: {_plan.Prefix}flat-{flat}") : "";
            string plug = flat <= _plan.Plugs ? Invariant($", meter: {_plan.Prefix}plug-{flat}") : "";
            int phase = ((flat - 1) % 3) + 1;
            lines.Add(Invariant($"      - {{ name: Flat {flat}{meter}, phase: L{phase}, rated_amps: 40, rcd: true, {feed},"));
            lines.Add($"          circuits: [{{ name: kitchen, breaker: B16{plug} }}] }}");
        }

        return string.Join('\n', lines) + '\n';
    }

    private void AddFlat(int flat, Run floor, CheapMeter feeding)
    {
        int phase = flat % 3;
        Run feed = AddRun(floor, _dice.Between(0.006, 0.03));
        feed.Draw(phase, _dice.Between(0.2, 0.8), _dice.Between(0.5, 3));
        Households.Add(new Household(feed, phase, Habit.Flat, _dice.Between(0.5, 1.6), _dice)
        {
            SolarPeakAmps = _plan.HasSolar && flat == _plan.Flats - 1 ? 13 : 0,
        });
        if (flat >= _plan.Flats - _plan.UnmeteredFlats)
        {
            return;
        }

        CheapMeter meter = AddMeter(Invariant($"flat-{flat + 1}"), feed, [phase], 40, feeding);
        if (flat < _plan.Plugs)
        {
            // Other sockets share the first part of the circuit.
            Run shared = AddRun(feed, _dice.Between(0.03, 0.1));
            Run spur = AddRun(shared, _dice.Between(0.03, 0.1));
            Households.Add(new Household(shared, phase, [Habit.Flat[5]], 1, _dice));
            Households.Add(new Household(spur, phase, [Habit.Plugged[_dice.Under(Habit.Plugged.Length)]], 1, _dice));
            AddMeter(Invariant($"plug-{flat + 1}"), spur, [phase], 16, meter);
        }
    }

    private Run AddRun(Run feeder, double conductorOhm)
    {
        Indoors.Add(new Run(feeder, conductorOhm, Math.Min(0.07 * conductorOhm, 0.002)));
        return Indoors[^1];
    }

    private CheapMeter AddMeter(string name, Run run, int[] phases, double ratedAmps, CheapMeter? upstream)
    {
        Meters.Add(new CheapMeter(_plan.Prefix + name, run, phases, ratedAmps, _noise.Fork(Meters.Count))
        {
            Upstream = upstream,
            HasSensors = _plan.HasSensors && name is "intake" or "flat-1" or "flat-2",
        });
        return Meters[^1];
    }
}
