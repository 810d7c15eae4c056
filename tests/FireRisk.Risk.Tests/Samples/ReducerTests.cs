using FireRisk.Risk.Samples;
using FireRisk.Testing.Histories;

namespace FireRisk.Risk.Tests.Samples;

public class ReducerTests
{
    private const long StartMs = 1_750_032_000_000;
    private const long HourMs = 3_600_000;

    [Fact]
    public void LoopReadings_HoldTheTruthWithinTheirUncertainty()
    {
        double[] scores =
            [.. Reduce(Home(days: 10)).OfType<ReducedLoop>().Select(loop => (loop.Ohm - 0.4) / loop.UncertaintyOhm)];

        Assert.InRange(scores.Length, 30, 240);
        Assert.InRange(scores.Average(), -0.4, 0.4);
        Assert.InRange(Math.Sqrt(scores.Average(score => score * score)), 0.7, 1.4);
    }

    [Fact]
    public void SmallSteps_AloneGiveAReadingWithinADay()
    {
        ReducedLoop first = Reduce(Home(days: 2, amps: 1)).OfType<ReducedLoop>().First();

        Assert.InRange(first.TimeMs - StartMs, 0, 24 * HourMs);
        Assert.Equal(0.4, first.Ohm, 3 * first.UncertaintyOhm);
    }

    [Fact]
    public void AFixedVoltage_GivesNoLoopReading() =>
        Assert.Empty(Reduce(Home(days: 2).Select(sample => sample with { Volts = 230 })).OfType<ReducedLoop>());

    [Fact]
    public void APowerThatComesOnlyEveryMinute_IsNotPairedWithLaterVoltages()
    {
        Sample held = default;
        IEnumerable<Sample> samples = Home(days: 2).Select((sample, index) =>
            index % 6 == 0 ? held = sample : sample with { Watts = held.Watts, IsLoadHeld = true });

        Assert.Equal(0.4, Reduce(samples).OfType<ReducedLoop>().Average(loop => loop.Ohm), 0.02);
    }

    [Fact]
    public void LoadReadings_CountTheTimeOverTheRating_ButNotAGap()
    {
        // 20 A exported for ten minutes, 10 A for twenty, and then half an hour of silence.
        IEnumerable<Sample> samples = Enumerable.Range(0, 31).Append(61)
            .Select(minute => new Sample(StartMs + (minute * 60_000), 230) { Watts = minute < 10 ? -4600 : 2300 });

        ReducedLoad load = Assert.Single(Reduce(samples).OfType<ReducedLoad>());
        Assert.Equal((1_800_000, 600_000, 20), (load.PeriodMs, load.OverloadMs, load.PeakAmps));
        Assert.Equal(40.0 / 3, load.MeanAmps, 1e-9);
    }

    [Fact]
    public void Restore_AtAnyMoment_EqualsAnUnbrokenRun()
    {
        (var reducer, var draws, List<Reduced> readings) = (new SampleReducer(), new Draws(2), []);
        foreach (Sample sample in Home(days: 2))
        {
            reducer = draws.Chance(0.1) ? SampleReducer.Restore(reducer.Save()) : reducer;
            reducer.Add(sample, readings);
        }

        reducer.Flush(readings);
        Assert.Equal(Reduce(Home(days: 2)), readings);
        Assert.Throws<InvalidDataException>(() => SampleReducer.Restore(reducer.Save().AsMemory(..^1)));
    }

    [Fact]
    public void State_StaysSmallWhileNoStepAgrees()
    {
        var reducer = new SampleReducer();
        foreach (Sample sample in Home(days: 5))
        {
            reducer.Add(sample with { Volts = 230 }, []);
        }

        Assert.InRange(reducer.Save().Length, 0, 6000);
    }

    private static List<Reduced> Reduce(IEnumerable<Sample> samples)
    {
        (var reducer, List<Reduced> readings) = (new SampleReducer(), []);
        foreach (Sample sample in samples)
        {
            reducer.Add(sample, readings);
        }

        reducer.Flush(readings);
        return readings;
    }

    // A sample every 10 s behind 0.4 Ω, with a load that switches about every five minutes.
    private static IEnumerable<Sample> Home(int days, double amps = 8)
    {
        var draws = new Draws(1);
        (double wander, bool isOn) = (0, false);
        for (long timeMs = StartMs; timeMs < StartMs + (days * 24 * HourMs); timeMs += 10_000)
        {
            (wander, isOn) = (draws.Wander(wander, 2, 0.02), isOn ^ draws.Chance(1.0 / 30));
            double load = isOn ? 0.5 + amps : 0.5;
            double volts = 232 + wander - (0.4 * load);
            yield return new Sample(timeMs, Math.Round(volts, 1)) { Watts = volts * load };
        }
    }
}
