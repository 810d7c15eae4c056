using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Blocks;

/// <summary>The seasons, as a building's wiring feels them.</summary>
internal readonly struct Weather(Noise noise, bool hasHeatWaves)
{
    /// <summary>−1 in late January and 1 in late July.</summary>
    public static double Summer(double time) => -Math.Cos(Math.Tau * ((time / Seconds.Day) - 25) / 365.25);

    /// <summary>Indoors: 17 to 25 °C by the season, and 8 K more in one summer week out of four.</summary>
    public double Celsius(double time)
    {
        double weeks = time / (7 * Seconds.Day);
        bool isHotWeek = hasHeatWaves && Summer(time) > 0 && noise.Uniform((long)weeks) < 0.25;
        double wave = isHotWeek ? 8 * Math.Min(1, 2 * Math.Sin(Math.PI * (weeks % 1))) : 0;
        return 21 + (4 * Summer(time)) + (1.5 * Math.Cos(Math.Tau * ((time / Seconds.Day) - 0.7))) + wave;
    }

    /// <summary>0 to 1, with clouds.</summary>
    public double Sun(double time)
    {
        double height = Math.Max(0, -Math.Cos(Math.Tau * time / Seconds.Day)) * (0.7 + (0.3 * Summer(time)));
        return height * Math.Clamp(0.8 + (0.3 * noise.Fork(0).Smooth(time / 900)), 0.1, 1);
    }

    /// <summary>The supply's resistance over its mean: 5 % either way by the season, and a little by the week.</summary>
    public double SupplyFactor(double time) =>
        1 + (0.05 * Summer(time)) + (0.01 * noise.Fork(1).Smooth(time / (6 * Seconds.Day)));
}
