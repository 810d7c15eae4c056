using System.Numerics;
using FireRisk.Risk.Samples;
using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Blocks;

/// <summary>
/// A meter that reads to 0.1 V about every ten seconds, on its own clock. Its gains are off and drift, it loses samples and
/// whole hours, and its volts may be two seconds older than its amps.
/// </summary>
internal sealed class CheapMeter
{
    private const double TerminalLagSeconds = 600;

    private readonly Dice _dice;
    private readonly Noise _drift;
    private readonly int _skewSeconds;
    private readonly double _gainPerKelvin;
    private readonly double _kelvinAtRating;
    private readonly double[] _voltGains;
    private readonly double[] _ampGains;
    private readonly double[] _volts = new double[3];
    private readonly double[] _warmKelvin = new double[3];
    private double _driftGain;
    private long _sampleSecond;
    private long _quietUntil;

    /// <param name="phases">The phases that it measures, 0 to 2.</param>
    public CheapMeter(string id, Run run, int[] phases, double ratedAmps, Noise noise)
    {
        (Id, Run, Phases, RatedAmps, _dice, _drift) = (id, run, phases, ratedAmps, new Dice(noise), noise.Fork(0));
        _voltGains = [.. phases.Select(_ => 1 + _dice.Between(-0.005, 0.005))];
        _ampGains = [.. phases.Select(_ => 1 + _dice.Between(-0.015, 0.015))];
        (_skewSeconds, _gainPerKelvin) = (_dice.Under(3), _dice.Between(-60e-6, 60e-6));
        (_kelvinAtRating, Millisecond) = (_dice.Between(15, 35), _dice.Under(1000));
    }

    public string Id { get; }

    public Run Run { get; }

    public int[] Phases { get; }

    public double RatedAmps { get; }

    /// <summary>Where in the second its samples are stamped.</summary>
    public int Millisecond { get; }

    /// <summary>The meter at the other end of its section.</summary>
    public CheapMeter? Upstream { get; init; }

    /// <summary>Whether it has probes for a terminal and the air, and a sensor of residual current.</summary>
    public bool HasSensors { get; init; }

    /// <summary>A joint at its first terminal's probe, which warms it by 8 K a watt.</summary>
    public Joint? HotTerminal { get; set; }

    /// <summary>Milliamps that leak through damp insulation beyond it, by the time.</summary>
    public Func<double, double>? Damp { get; set; }

    public (double From, double Until) Lost { get; set; }

    public long DueSecond { get; private set; }

    /// <summary>The true resistance of its section's highest phase, now.</summary>
    public double SectionOhm => Phases.Max(phase => Run.LoopOhm(phase, Upstream?.Run));

    public void Start(long second) => Plan(second + 3 + _dice.Under(10));

    public void Warm(double time, double celsius) =>
        _driftGain = (_gainPerKelvin * (celsius - 20)) + (4e-4 * _drift.Smooth(time / (10 * Seconds.Day)));

    /// <summary>Does what is due in this second: it reads its volts, or its amps, or both.</summary>
    public void Read(long second, BlockOfFlats block, SampleSink sink)
    {
        if (second == _sampleSecond - _skewSeconds)
        {
            for (int index = 0; index < Phases.Length; index++)
            {
                _volts[index] = block.VoltsAt(Run, Phases[index]);
            }
        }

        if (second < _sampleSecond)
        {
            DueSecond = _sampleSecond;
            return;
        }

        double luck = _dice.Between(0, 1);
        if (luck < 2e-5)
        {
            _quietUntil = second + (long)_dice.Between(300, 4 * Seconds.Hour);
        }

        bool isSent = luck > 0.02 && second >= _quietUntil && (second < Lost.From || second >= Lost.Until);
        for (int index = 0; index < Phases.Length; index++)
        {
            Sample sample = SampleOf(index, second, block);
            if (isSent && sample.Volts > 30)
            {
                sink(this, sample);
            }
        }

        Plan(second + (luck > 0.97 ? 11 : 10));
    }

    private static double Tenths(double value) => Math.Round(value * 10) / 10;

    private void Plan(long second) => (_sampleSecond, DueSecond) = (second, second - _skewSeconds);

    private Sample SampleOf(int index, long second, BlockOfFlats block)
    {
        Complex amps = Run.Amps(Phases[index]);
        double squared = (amps.Real * amps.Real) + (amps.Imaginary * amps.Imaginary);
        double volts = (_volts[index] * (_voltGains[index] + _driftGain)) + (0.04 * _dice.Normal());
        var sample = new Sample((second * 1000) + Millisecond, Tenths(volts))
        {
            Phase = Phases.Length == 1 ? 0 : Phases[index] + 1,
            Amps = Tenths(Math.Sqrt(squared) * _ampGains[index] * 10) / 10,
            Watts = Math.Round(amps.Real * _ampGains[index] * volts),
        };
        if (!HasSensors)
        {
            return sample;
        }

        double jointKelvin = index == 0 ? 8 * squared * (HotTerminal?.OhmAt(second) ?? 0) : 0;
        double steadyKelvin = (_kelvinAtRating * squared / (RatedAmps * RatedAmps)) + jointKelvin;
        _warmKelvin[index] += (steadyKelvin - _warmKelvin[index]) * 10 / TerminalLagSeconds;
        return sample with
        {
            Celsius = Tenths(block.Celsius + 2 + _warmKelvin[index] + (0.1 * _dice.Normal())),
            AmbientCelsius = Tenths(block.Celsius),
            ResidualMilliAmps = index == 0 ? Tenths(Math.Abs(Run.LeakMilliAmps)) : null,
        };
    }
}

internal delegate void SampleSink(CheapMeter meter, in Sample sample);
