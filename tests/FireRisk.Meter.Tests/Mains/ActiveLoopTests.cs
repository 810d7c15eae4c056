using FireRisk.Protocol;
using FireRisk.Simulator.Physics;

namespace FireRisk.Meter.Tests.Mains;

public class ActiveLoopTests
{
    [Theory]
    [InlineData(0.05, 50)]
    [InlineData(0.45, 60)]
    [InlineData(1.2, 50)]
    [InlineData(5, 50)]
    public void Loop_InABusyHomeOnAWanderingSupply_MeetsTheDesignTarget(double ohm, double hertz)
    {
        Installation home = Rig.Home(ohm, [.. Appliance.Flat]);
        Rig rig = Rig.Calibrated(home, hertz);

        rig.Burst();

        double actual = home.LoopOhmAt(rig.Board.Clock.Time);
        Assert.Equal(actual, Assert.Single(rig.Active).MicroOhm / 1e6, (0.02 * actual) + 0.003);
    }

    [Fact]
    public void Heater_ThatIsRunning_DoesNotLowerTheResult()
    {
        var rig = new Rig(new SteadyMains { LoopOhm = 1, LoadSiemens = 0.06 });

        rig.Burst();

        Assert.InRange(rig.Active[0].MicroOhm, 999_000, 1_001_000);
    }

    [Fact]
    public void Load_ThatSwitchesEverySecond_SpoilsSomePulsesAndNotTheResult()
    {
        Installation home = Rig.Home(0.5, new Appliance(2000, 1, 2, 1, 1));
        var rig = new Rig(home);

        rig.Burst();

        Assert.InRange(rig.Active[0].Steps, 12, 30);
        Assert.Equal(home.LoopOhmAt(rig.Board.Clock.Time), rig.Active[0].MicroOhm / 1e6, 0.003);
    }

    [Fact]
    public void Uncertainty_MatchesTheScatterAboutTheTruth()
    {
        Installation home = Rig.Home(0.5, [.. Appliance.Flat]);
        var rig = new Rig(home);
        List<double> scores = [];

        for (int i = 0; i < 100; i++)
        {
            rig.Burst();
            Reading reading = rig.Active[^1];
            scores.Add((reading.MicroOhm - (home.LoopOhmAt(rig.Board.Clock.Time) * 1e6)) / reading.UncertaintyMicroOhm);
        }

        Assert.InRange(Math.Sqrt(scores.Average(score => score * score)), 0.8, 1.35);
    }

    [Fact]
    public void Schedule_GivesAReadingEveryHour_WithoutATimeUntilTheClockIsSet()
    {
        var rig = new Rig { Board = { HasClock = false } };

        rig.Doze(9000);
        rig.Board.HasClock = true;
        rig.Doze(3600);

        Assert.Equal(4, rig.Active.Count);
        Assert.InRange(rig.Active[3].UptimeMs - rig.Active[2].UptimeMs, 3_590_000, 3_625_000);
        Assert.Equal(Reading.Absent, rig.Active[2].TimeMs);
        Assert.Equal(Rig.Start.ToUnixTimeMilliseconds() + rig.Active[3].UptimeMs, rig.Active[3].TimeMs);
    }

    [Fact]
    public void Hold_KeepsACalibrationsResistorsOutOfTheReadings()
    {
        var rig = new Rig(new SteadyMains { LoopOhm = 2 }) { Meter = { HoldUntilMs = long.MaxValue } };

        rig.Burst();
        rig.Run(3700);

        Assert.Equal((1, 2), (rig.Meter.Live.LoopCount, Math.Round(rig.Meter.Live.LoopOhm, 3)));
        Assert.Empty(rig.Readings);
    }
}
