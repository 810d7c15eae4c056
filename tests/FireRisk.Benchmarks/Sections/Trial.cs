using FireRisk.Files.Sites;
using FireRisk.Risk.Contacts;
using FireRisk.Risk.Samples;
using FireRisk.Risk.Sections;
using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;
using FireRisk.Simulator.Blocks;
using FireRisk.Simulator.Physics;

namespace FireRisk.Benchmarks.Sections;

/// <summary>A joint that was put into a block, and what was made of it.</summary>
/// <param name="Beyond">The first meters on its far side.</param>
internal sealed record PlantedFault(
    string Kind, CheapMeter[] Beyond, Conductor? Conductor, Joint Joint, double LimitOhm, double EndDay)
{
    public double? AlertOhm { get; set; }

    /// <summary>The joint's size when a meter beyond it, used alone, first alerted.</summary>
    public double? AloneOhm { get; set; }

    public bool IsPlacedRight { get; set; }

    public HashSet<string> Keys { get; } = [];
}

/// <summary>One simulated block under a building watch, with each of its meters also watched alone.</summary>
internal sealed class Trial
{
    private static readonly string[] Kinds = ["flat", "flat", "line", "neutral", "plug"];

    private readonly BlockOfFlats _block;
    private readonly BuildingWatch _watch;
    private readonly Dictionary<CheapMeter, (WatchedPoint Point, LoneMeter? Alone)> _meters;
    private readonly List<Reduced> _readings = [];

    public Trial(int seed, bool isHealthy)
    {
        var dice = new Dice(new Noise((ulong)seed).Fork(99));
        _block = new BlockOfFlats(new BlockPlan(seed)
        {
            Start = new DateTimeOffset(2025, 1, 1, 0, 0, 0, TimeSpan.Zero).AddDays(dice.Under(365)),
            Flats = seed % 10 == 3 ? 15 : 6 + dice.Under(4),
            Plugs = 1 + dice.Under(2),
            UnmeteredFlats = seed % 10 == 7 ? 1 : 0,
            HasLandingMeter = seed % 5 == 1,
            HasSensors = seed % 3 == 0,
            HasSolar = dice.Chance(0.3),
        });
        Building building = SiteFile.Parse(_block.Wiring.SiteYaml, "block").Buildings[0];
        _watch = new BuildingWatch(MeasuredPoint.Of(building, place => place.Meter), building.Settings);
        _watch.Raised += Score;
        Faults = isHealthy ? [] : [Plant(dice, seed % 4), Plant(dice, kind: 4)];
        Days = isHealthy ? 365 : Math.Ceiling(Faults.Max(fault => fault.EndDay));
        _meters = _block.Wiring.Meters.ToDictionary(meter => meter, meter => (_watch[meter.Id], Alone(meter, isHealthy)));
    }

    public PlantedFault[] Faults { get; }

    public double Days { get; }

    public double MeterYears => Days * _meters.Count / 365.25;

    public double LoneMeterYears => Days * _meters.Values.Count(meter => meter.Alone is not null) / 365.25;

    public HashSet<string> FalseAlerts { get; } = [];

    public int FalseAlone { get; private set; }

    public HashSet<string> FalseMessages { get; } = [];

    public List<bool> Intervals { get; } = [];

    public Action<string>? Log { get; init; }

    public void Run()
    {
        SampleSink take = Take;
        for (int day = 1; day <= Days; day++)
        {
            _block.LiveUntil(day - 0.2, take);
            if (day % 10 == 0)
            {
                Intervals.AddRange(
                    _watch.Sections.Where(section => section.Upstream is not null).Select(HoldsTruth).OfType<bool>());
            }

            foreach (WatchMessage message in _watch.Messages.Where(message => message.Kind != MessageKind.LostMeter))
            {
                if (FalseMessages.Add($"{message.Point} {message.Kind}"))
                {
                    Log?.Invoke($"day {day}: {message.Text}");
                }
            }
        }

        foreach (PlantedFault fault in Faults.Where(fault => fault.AlertOhm is null))
        {
            Log?.Invoke($"{fault.Kind} {fault.Conductor} {fault.Beyond[0].Id} was missed");
        }
    }

    private bool? HoldsTruth(Section section)
    {
        CheapMeter meter = _block.Wiring[section.Point];
        if (section.Upstream != meter.Upstream!.Id || section.Highest is not { } estimate)
        {
            return null;
        }

        return estimate.Low <= meter.SectionOhm && meter.SectionOhm <= estimate.High;
    }

    private LoneMeter? Alone(CheapMeter meter, bool isHealthy)
    {
        bool isWanted = isHealthy || Faults.Any(fault => fault.Beyond.Contains(meter));
        return isWanted && meter.Phases.Length == 1 ? new LoneMeter(meter.RatedAmps) : null;
    }

    // Kinds 0 and 1 are in a flat's feed, 2 in a riser's line, 3 in its neutral, and 4 in a circuit with a plug.
    private PlantedFault Plant(Dice dice, int kind)
    {
        BlockWiring wiring = _block.Wiring;
        (double onsetDay, double days) = (dice.Between(14, 35), 21 * Math.Pow(4, dice.Between(0, 1)));
        Func<double, double, double, Joint> grow = dice.Chance(0.5) ? Joint.Steady : Joint.Accelerating;
        Joint Reaching(double ohm) => grow(_block.TimeOf(onsetDay), ohm, days * Seconds.Day);
        if (kind is 2 or 3)
        {
            // On the last floor a line may serve one flat alone, and no data can tell it from that flat's feed.
            BlockPlan plan = _block.Plan;
            Run run = wiring.Riser[dice.Under(plan.HasLandingMeter ? 1 : (plan.Flats - plan.UnmeteredFlats - 3) / 3)];
            Conductor conductor = kind == 3 ? Conductor.N : (Conductor)(1 + dice.Under(3));
            run.Joints.Add((conductor, Reaching(0.010)));
            CheapMeter[] beyond =
            [
                .. wiring.Meters.Where(meter => IsBeyond(meter.Run, run) && !IsBeyond(meter.Upstream?.Run, run))
                    .Where(meter => conductor == Conductor.N || meter.Phases.Contains((int)conductor - 1)),
            ];
            return new PlantedFault(Kinds[kind], beyond, conductor, run.Joints[0].Joint, 0.005, onsetDay + days + 3);
        }

        CheapMeter[] candidates = [.. wiring.Meters.Where(meter => meter.RatedAmps == (kind == 4 ? 16 : 40))];
        CheapMeter chosen = candidates[dice.Under(candidates.Length)];
        double limitOhm = 20 / (chosen.RatedAmps * chosen.RatedAmps);
        chosen.Run.Joints.Add(((Conductor)(chosen.Phases[0] + 1), Reaching(limitOhm)));
        return new PlantedFault(Kinds[kind], [chosen], null, chosen.Run.Joints[0].Joint, limitOhm, onsetDay + days + 3);
    }

    private static bool IsBeyond(Run? run, Run joint) => run is not null && (run == joint || IsBeyond(run.Feeder, joint));

    private void Take(CheapMeter meter, in Sample sample)
    {
        (WatchedPoint point, LoneMeter? alone) = _meters[meter];
        _watch.Add(point, sample);
        if (alone?.BeginsAlarm(sample, _readings) != true)
        {
            return;
        }

        double time = sample.TimeMs / 1000.0;
        PlantedFault? fault = Faults.FirstOrDefault(fault => fault.Beyond.Contains(meter) && fault.Joint.OhmAt(time) > 0);
        if (fault is null)
        {
            FalseAlone++;
            return;
        }

        fault.AloneOhm ??= fault.Joint.OhmAt(time);
    }

    private void Score(DateTimeOffset time, WatchFinding finding)
    {
        double seconds = Seconds.Of(time);
        string[] beyond = [.. finding.Joint?.Beyond ?? []];

        // An alert that claims many times what is there is false, even where a joint has begun.
        PlantedFault? fault = Faults.FirstOrDefault(
            fault => 4 * fault.Joint.OhmAt(seconds) > finding.Joint?.ExcessOhm
                && fault.Beyond.Any(meter => beyond.Contains(meter.Id)));
        if (fault is null)
        {
            if (FalseAlerts.Add(finding.Key))
            {
                Log?.Invoke($"false on day {(time - _block.Plan.Start).TotalDays:0.0}: {finding.Summary}");
            }

            return;
        }

        if (fault.Keys.Add(finding.Key))
        {
            bool isRight = finding.Conductor == fault.Conductor
                && finding.Joint!.Upstream == fault.Beyond[0].Upstream!.Id
                && beyond.ToHashSet().SetEquals(fault.Beyond.Select(meter => meter.Id));
            fault.IsPlacedRight = isRight && fault.Keys.Count == 1;
            fault.AlertOhm ??= fault.Joint.OhmAt(seconds);
            if (!fault.IsPlacedRight || fault.AlertOhm > fault.LimitOhm)
            {
                Log?.Invoke($"{fault.Kind} {fault.Conductor} {string.Join(' ', fault.Beyond.Select(meter => meter.Id))} at "
                    + $"{fault.Joint.OhmAt(seconds) * 1000:0.0} mΩ, alert {fault.Keys.Count}: {finding.Summary}");
            }
        }
    }

    private sealed class LoneMeter(double ratedAmps)
    {
        private readonly SampleReducer _reducer = new();
        private readonly ContactDetector _detector = new(new ContactSettings { RatedAmps = ratedAmps });

        public bool BeginsAlarm(in Sample sample, List<Reduced> readings)
        {
            readings.Clear();
            _reducer.Add(sample, readings);
            if (readings.Count == 0 || _detector.Severity is not null)
            {
                return false;
            }

            return readings.OfType<ReducedLoop>().Any(loop => _detector.Add(loop.ToContactReading()) is not null);
        }
    }
}
