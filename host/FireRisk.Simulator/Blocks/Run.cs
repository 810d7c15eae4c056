using System.Numerics;
using FireRisk.Risk.Watching;
using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Blocks;

/// <summary>A run of cable with three lines and a neutral. A single-phase run carries current on one line only.</summary>
/// <param name="conductorOhm">Of one conductor, at 20 °C.</param>
internal sealed class Run(Run? feeder, double conductorOhm, double reactanceOhm)
{
    private static readonly Complex[] Turns =
        [.. new[] { 0, -1, 1 }.Select(third => Complex.FromPolarCoordinates(1, third * Math.Tau / 3))];

    // Each against its own phase's voltage.
    private readonly Complex[] _amps = new Complex[3];
    private readonly double[] _dropVolts = new double[3];
    private readonly double[] _ohms = new double[4];

    public Run? Feeder => feeder;

    public List<(Conductor Conductor, Joint Joint)> Joints { get; } = [];

    /// <summary>The leakage to earth of all that lies beyond it.</summary>
    public double LeakMilliAmps { get; private set; }

    /// <param name="phase">0 to 2.</param>
    public Complex Amps(int phase) => _amps[phase];

    /// <summary>Line and neutral together, from the end of another run, or from the source, to the end of this one.</summary>
    public double LoopOhm(int phase, Run? from) =>
        _ohms[phase] + _ohms[3] + (feeder == from ? 0 : feeder!.LoopOhm(phase, from));

    public double DropVolts(int phase)
    {
        double volts = 0;
        for (Run? run = this; run is not null; run = run.Feeder)
        {
            volts += run._dropVolts[phase];
        }

        return volts;
    }

    /// <summary>Switches a load at its end.</summary>
    public void Draw(int phase, Complex amps, double leakMilliAmps)
    {
        for (Run? run = this; run is not null; run = run.Feeder)
        {
            run._amps[phase] += amps;
            run.LeakMilliAmps += leakMilliAmps;
            run.Settle();
        }
    }

    /// <param name="factor">Its resistance now, over that at 20 °C.</param>
    public void Age(double time, double factor)
    {
        Array.Fill(_ohms, conductorOhm * factor);
        foreach ((Conductor conductor, Joint joint) in Joints)
        {
            _ohms[(int)conductor - 1] += joint.OhmAt(time);
        }

        Settle();
    }

    private void Settle()
    {
        Complex neutralAmps = _amps[0] + (_amps[1] * Turns[1]) + (_amps[2] * Turns[2]);
        Complex neutralVolts = neutralAmps * new Complex(_ohms[3], reactanceOhm);
        for (int phase = 0; phase < 3; phase++)
        {
            Complex lineVolts = _amps[phase] * new Complex(_ohms[phase], reactanceOhm);
            _dropVolts[phase] = lineVolts.Real + (neutralVolts * Complex.Conjugate(Turns[phase])).Real;
        }
    }
}
