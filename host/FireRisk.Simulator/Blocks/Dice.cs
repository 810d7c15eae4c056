using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Blocks;

/// <summary>Seeded draws, one after another.</summary>
internal sealed class Dice(Noise noise)
{
    private long _drawn;

    public double Between(double low, double high) => low + ((high - low) * noise.Uniform(_drawn++));

    public bool Chance(double probability) => noise.Uniform(_drawn++) < probability;

    public int Under(int count) => (int)Between(0, count);

    public double Normal() => noise.Normal(_drawn++);
}
