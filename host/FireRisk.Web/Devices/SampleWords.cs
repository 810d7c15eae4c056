using FireRisk.Protocol;
using FireRisk.Risk.Samples;
using FireRisk.Service.Evidence.Samples;
using FireRisk.Service.Words;
using static System.FormattableString;

namespace FireRisk.Web.Devices;

internal static class SampleWords
{
    public static string Volts(Sample sample) => Invariant($"{sample.Volts:0.0} V");

    public static string Amps(Sample sample) => sample.Amps is { } amps ? Invariant($"{amps:0.00} A") : Figures.Unknown;

    public static string Watts(Sample sample) => sample.Watts is { } watts ? Invariant($"{watts:0} W") : Figures.Unknown;

    public static string Briefly(Sample sample) => sample.Watts is null ? Volts(sample) : $"{Volts(sample)}, {Watts(sample)}";

    /// <summary>Such as "L2" or "channel 2"; empty for the only one.</summary>
    public static string NameOf(SampleChannel channel) =>
        $"{(channel.Name == Reading.MainCircuit ? "" : channel.Name)} {(channel.Phase > 0 ? $"L{channel.Phase}" : "")}".Trim();

    /// <summary>A reading that was made from samples.</summary>
    public static string Describe(Reading reading) => reading.Kind == ReadingKind.Loop
        ? $"Loop {Figures.PlusMinus(reading.MicroOhm / 1e6, reading.UncertaintyMicroOhm / 1e6, "Ω")}"
        : Invariant($"Load {reading.MeanMilliAmps / 1e3:0.0} A on average, and up to {reading.PeakMilliAmps / 1e3:0.0} A");

    public static (Tone Tone, string Text) Badge(FitnessGrade grade) => grade switch
    {
        FitnessGrade.Good => (Tone.Good, "Fit for loop readings"),
        FitnessGrade.Limited => (Tone.Advisory, "Could be better"),
        FitnessGrade.Useless => (Tone.Faulty, "Of no use for joints"),
        _ => (Tone.Learning, "Checking"),
    };

    public static string Resolution(Fitness fitness, double ratedAmps)
    {
        string loop = Figures.Milliohms(fitness.DailyOhm, 2);
        string heat = Figures.Watts(fitness.DailyOhm * ratedAmps * ratedAmps);
        return Invariant($"It sends about every {Math.Max(1, fitness.IntervalSeconds):0} s. ")
            + $"With a kettle switched on ten times, a day gives its loop to ± {loop}, "
            + Invariant($"which is {heat} of heat at {ratedAmps:0.#} A. ")
            + "The supply's seasons may hide more: the board's page says how much.";
    }
}
