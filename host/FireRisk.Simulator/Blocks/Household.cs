using System.Numerics;
using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Blocks;

/// <summary>An appliance going on, or with negative values off.</summary>
internal readonly record struct Switching(Run Run, int Phase, Complex Amps, double LeakMilliAmps);

/// <summary>How an appliance is used.</summary>
/// <param name="Cycles">How often its thermostat closes in one use.</param>
/// <param name="LeakMilliAmps">Through its mains filter.</param>
internal sealed record Habit(
    double Amps, double LaggingAmps, double UsesInDay, double Minutes, int Cycles = 1, double LeakMilliAmps = 0)
{
    public static readonly Habit[] Flat =
    [
        new(9, 0, 3, 3),
        new(11, 0, 0.8, 4, Cycles: 7, LeakMilliAmps: 1),
        new(7, 0, 1.5, 12),
        new(8.5, 0.3, 0.5, 18, Cycles: 2, LeakMilliAmps: 2),
        new(1.5, 2.2, 0.5, 1, Cycles: 25, LeakMilliAmps: 1.5),
        new(5, 1.5, 1, 4, LeakMilliAmps: 0.5),
        new(0.8, -0.2, 4, 90, LeakMilliAmps: 0.7),
        new(0.45, 0.4, 24, 18),
    ];

    public static readonly Habit[] Landlord = [new(9, 6, 30, 0.7), new(2, 0.5, 6, 40), new(9, 0, 0.5, 60)];

    /// <summary>What a plug-in meter may have behind it: a kettle, a heater, or a washing machine every other day.</summary>
    public static readonly Habit[] Plugged = [new(9, 0, 4, 3), new(8, 0, 1.2, 25), new(8.5, 0.5, 0.5, 15, Cycles: 2)];
}

/// <summary>The appliances at the end of one run, and when they switch.</summary>
/// <param name="busyness">Scales how often they are used.</param>
internal sealed class Household(Run run, int phase, IReadOnlyList<Habit> habits, double busyness, Dice dice)
{
    private double _solarAmps;

    /// <summary>The current of its solar panels in full sun.</summary>
    public double SolarPeakAmps { get; init; }

    public void PlanDay(long midnight, PriorityQueue<Switching, long> plan)
    {
        foreach (Habit habit in habits)
        {
            for (int chance = 0; chance < 3 * habit.UsesInDay; chance++)
            {
                if (dice.Chance(busyness * habit.UsesInDay / Math.Ceiling(3 * habit.UsesInDay)))
                {
                    Use(habit, midnight + (StartHour(habit) * Seconds.Hour), plan);
                }
            }
        }
    }

    /// <param name="sun">0 to 1.</param>
    public void Shine(double sun)
    {
        run.Draw(phase, _solarAmps - (sun * SolarPeakAmps), 0);
        _solarAmps = sun * SolarPeakAmps;
    }

    // Everybody cooks in the evening, when the supply is low anyway.
    private double StartHour(Habit habit)
    {
        if (habit.UsesInDay > 20)
        {
            return dice.Between(0, 24);
        }

        return dice.Chance(0.5) ? dice.Between(17, 21) : dice.Between(6, 23);
    }

    private void Use(Habit habit, double start, PriorityQueue<Switching, long> plan)
    {
        Complex amps = new Complex(habit.Amps, -habit.LaggingAmps) * dice.Between(0.85, 1.15);
        for (int cycle = 0; cycle < habit.Cycles; cycle++)
        {
            double seconds = 60 * habit.Minutes * dice.Between(0.6, 1.4);
            plan.Enqueue(new Switching(run, phase, amps, habit.LeakMilliAmps), (long)start);
            plan.Enqueue(new Switching(run, phase, -amps, -habit.LeakMilliAmps), (long)(start + seconds));
            start += 2 * seconds;
        }
    }
}
