using FireRisk.Risk.Samples;
using FireRisk.Risk.Watching;
using FireRisk.Simulator.Blocks;
using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Demo;

/// <summary>
/// The demo's three-phase block. The riser's neutral corrodes, a terminal in Flat 1 works loose, and damp gets into Flat 2.
/// The host is told of none of it.
/// </summary>
internal sealed class DemoBlock
{
    public const string Prefix = "sim-harbour-";

    public static readonly TimeSpan History = TimeSpan.FromDays(21);

    private readonly BlockOfFlats _block = new(new BlockPlan(5)
    {
        Prefix = Prefix,
        UnmeteredFlats = 1,
        HasSensors = true,
        HasUpsets = false,
    });

    private readonly DateTimeOffset _start;
    private readonly Joint _neutral;
    private double _driedAt = double.PositiveInfinity;

    /// <param name="firstRun">When the demo was first started in its folder.</param>
    public DemoBlock(DateTimeOffset firstRun)
    {
        // The physics always starts at the same midnight, so that every run sees the same noise.
        _start = new DateTimeOffset((firstRun - History).UtcDateTime.Date, TimeSpan.Zero);
        BlockWiring wiring = _block.Wiring;
        _neutral = Joint.Steady(_block.TimeOf(11), 0.012, 10 * Seconds.Day);
        wiring.Riser[0].Joints.Add((Conductor.N, _neutral));
        wiring["flat-1"].HotTerminal = Joint.Sudden(_block.TimeOf(16), 0.009);
        wiring["flat-2"].Damp = time => time < _driedAt ? Math.Clamp((time - _block.TimeOf(13)) / Seconds.Day * 1.2, 0, 8) : 0;
    }

    public IReadOnlyList<CheapMeter> Meters => _block.Wiring.Meters;

    public static Maker MakerOf(CheapMeter meter) => meter.Id[Prefix.Length..] switch
    {
        "intake" or "flat-1" or "flat-2" => Maker.FireRisk,
        "flat-3" => Maker.Tasmota,
        "flat-4" => Maker.EspHome,
        _ => Maker.Shelly,
    };

    /// <summary>Gives the samples up to a time, stamped by the real clock.</summary>
    public void LiveUntil(DateTimeOffset time, SampleSink sink)
    {
        long shiftMs = (long)(_start - _block.Plan.Start).TotalMilliseconds;
        _block.LiveUntil(
            (time - _start).TotalDays,
            (CheapMeter meter, in Sample sample) => sink(meter, sample with { TimeMs = sample.TimeMs + shiftMs }));
    }

    /// <summary>An electrician has mended whatever was wrong at that meter.</summary>
    public void Repair(CheapMeter meter, DateTimeOffset time)
    {
        double seconds = _block.TimeOf((time - _start).TotalDays);
        _neutral.Repair(seconds);
        meter.HotTerminal?.Repair(seconds);
        if (meter.Damp is not null)
        {
            _driedAt = seconds;
        }
    }
}
