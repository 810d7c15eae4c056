using FireRisk.Risk.Samples;
using FireRisk.Testing.Histories;

namespace FireRisk.Risk.Tests.Samples;

public class FitnessTests
{
    private const long StartMs = 1_750_032_000_000;

    private static readonly Dictionary<string, Func<Sample, Sample>> Faults = new()
    {
        [""] = sample => sample,
        ["whole volts"] = sample => sample with { Volts = Math.Round(sample.Volts) },
        ["voltage in steps of 5 V"] = sample => sample with { Volts = 5 * Math.Round(sample.Volts / 5) },
        ["every 300 s"] = sample => sample with { TimeMs = StartMs + ((sample.TimeMs - StartMs) * 30) },
        ["clamp reversed"] = sample => sample with { Watts = -sample.Watts },
        ["fixed 230 V"] = sample => sample with { Volts = 230 },
        ["power exceeds volts × amps"] = sample => sample with { Watts = 3 * sample.Watts },
        ["no power or current"] = sample => sample with { Watts = null, Amps = null },
    };

    [Theory]
    [InlineData("", FitnessGrade.Good)]
    [InlineData("whole volts", FitnessGrade.Limited)]
    [InlineData("every 300 s", FitnessGrade.Limited)]
    [InlineData("voltage in steps of 5 V", FitnessGrade.Useless)]
    [InlineData("clamp reversed", FitnessGrade.Useless)]
    [InlineData("fixed 230 V", FitnessGrade.Useless)]
    [InlineData("power exceeds volts × amps", FitnessGrade.Useless)]
    [InlineData("no power or current", FitnessGrade.Useless)]
    internal void AShortcoming_IsNamedWithinTenMinutes(string words, FitnessGrade grade)
    {
        Fitness fitness = Check(Kettle(60, _ => 0).Select(Faults[words])).Fitness;

        Assert.Equal((grade, words), (fitness.Grade, string.Join(", ", fitness.Shortcomings.Select(fitness.Describe))));
    }

    [Fact]
    public void ExportWithNoSign_IsFound_AndGivesNoReading()
    {
        // Panels give more than the kettle takes, for half of the time.
        Sample[] signed = [.. Kettle(720, index => index / 90 % 2 == 0 ? 12 : 0)];
        (Fitness fitness, List<Reduced> readings) =
            Check(signed.Select(sample => sample with { Watts = Math.Abs(sample.Watts!.Value) }));

        Assert.Equal([Shortcoming.ExportHasNoSign], fitness.Shortcomings);
        Assert.Empty(readings.OfType<ReducedLoop>());
        Assert.Equal(FitnessGrade.Good, Check(signed).Fitness.Grade);
    }

    [Fact]
    public void AMendedSetting_ShowsWithinMinutes() => Assert.Equal(
        FitnessGrade.Good, Check(
            Kettle(90, _ => 0).Select((sample, index) => index < 60 ? Faults["whole volts"](sample) : sample)).Fitness.Grade);

    [Theory]
    [InlineData(10, 5)]
    [InlineData(900, 45)]
    public void Silence_IsJudgedByTheDevicesOwnHabit(int seconds, int allowedMinutes)
    {
        var habit = default(SilenceHabit);
        for (long timeMs = 0; timeMs < 2 * 86_400_000; timeMs += seconds * 1000)
        {
            habit.Hear(StartMs + timeMs);
        }

        Assert.Equal(allowedMinutes, habit.AllowedMs / 60_000.0, 0.5);
        habit.Hear(habit.HeardAtMs + 86_400_000);
        Assert.Equal(1.5 * allowedMinutes, habit.AllowedMs / 60_000.0, 1.0);
    }

    private static (Fitness Fitness, List<Reduced> Readings) Check(IEnumerable<Sample> samples)
    {
        (var reducer, List<Reduced> readings) = (new SampleReducer(), []);
        samples.ToList().ForEach(sample => reducer.Add(sample, readings));
        reducer.Flush(readings);
        return (reducer.Fitness, readings);
    }

    // Every 10 s behind 0.6 Ω, with 9 A switched each minute.
    private static IEnumerable<Sample> Kettle(int count, Func<int, double> exportAmps)
    {
        var draws = new Draws(1);
        return Enumerable.Range(0, count).Select(index =>
        {
            double amps = 0.55 + (9 * (index / 6 % 2)) - exportAmps(index);
            double volts = 232.5 + (0.4 * draws.Normal()) - (0.6 * amps);
            return new Sample(StartMs + (index * 10_000), Math.Round(volts, 1)) { Amps = Math.Abs(amps), Watts = volts * amps };
        });
    }
}
