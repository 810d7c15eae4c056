using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Blocks;

/// <summary>
/// Three phases that move as a recorded supply does: by 0.2 V in a second, 0.4 V in five, 0.7 V in thirty and 1.5 V in ten
/// minutes, with occasional jumps. Over days they swing by 5 %.
/// </summary>
internal sealed class RestlessSupply(Noise noise)
{
    private readonly Noise _quickNoise = noise.Fork(0);
    private readonly Noise _slowNoise = noise.Fork(1);
    private readonly double[] _quick = new double[3];
    private readonly double[] _slow = new double[3];
    private readonly double[] _level = new double[3];

    public double Volts(int phase) => _level[phase] + _quick[phase] + _slow[phase];

    public void Tick(long second)
    {
        for (int phase = 0; phase < 3; phase++)
        {
            double draw = _quickNoise.Normal((3 * second) + phase);

            // A neighbour's load: the rare large draws are made larger still.
            double kick = Math.Abs(draw) > 2.2 ? 2 * draw : draw;
            _quick[phase] += (0.125 * kick) - (_quick[phase] / 6.5);
            _slow[phase] += (0.107 * _slowNoise.Normal((3 * second) + phase)) - (_slow[phase] / 200);
        }
    }

    /// <param name="liftVolts">What the street's solar panels add.</param>
    public void SetLevel(double time, double liftVolts)
    {
        double evening = Math.Cos(Math.Tau * ((time / Seconds.Day) - 0.78));
        double common = 233 - (3.5 * evening) + (1.8 * noise.Fork(2).Smooth(time / (3 * Seconds.Day))) + liftVolts;
        for (int phase = 0; phase < 3; phase++)
        {
            _level[phase] = common + noise.Fork(3 + phase).Smooth(time / (5 * Seconds.Hour));
        }
    }
}
