using FireRisk.Risk.Samples;
using FireRisk.Testing.Histories;

namespace FireRisk.Benchmarks.Contacts;

/// <summary>What other makers' meters would have made of a log with a row a second.</summary>
internal static class ReportingHabits
{
    public static readonly (string Kind, Func<PowerSample[], IEnumerable<Sample>> Report)[] Kinds =
    [
        ("Every 5 s", log => Every(5, log)),
        ("Every 10 s", log => Every(10, log)),
        ("Every 30 s", log => Every(30, log)),
        ("Every 10 s, in whole volts", log => Every(10, log).Select(sample => sample with { Volts = Math.Round(sample.Volts) })),
        ("Every 10 s, with no amps", log => Every(10, log).Select(sample => sample with { Amps = null })),
        ("Every second, with the power 2 s newer", log => Every(1, Skewed(log))),
        ("Every 10 s, with the power 2 s newer", log => Every(10, Skewed(log))),
        ("On a change of 5 %, 10 W or 1 V", log => OnChange(log, sendsAnyNewVoltage: true)),
        ("The same, with the voltage only once it has moved by 1 V", log => OnChange(log, sendsAnyNewVoltage: false)),
    ];

    public static Sample Whole(PowerSample row) =>
        new((long)(row.Seconds * 1000), row.Volts) { Amps = row.Amps, Watts = row.Watts };

    private static IEnumerable<Sample> Every(int seconds, IEnumerable<PowerSample> log) =>
        log.Where(row => row.Seconds % seconds == 0).Select(Whole);

    private static IEnumerable<PowerSample> Skewed(PowerSample[] log) =>
        log.Zip(log.Skip(2), (older, newer) => newer with { Volts = older.Volts });

    private static IEnumerable<Sample> OnChange(PowerSample[] log, bool sendsAnyNewVoltage)
    {
        PowerSample sent = default;
        foreach (PowerSample row in log)
        {
            bool hasLoadMoved = Math.Abs(row.Watts - sent.Watts) >= Math.Max(10, 0.05 * sent.Watts);
            bool hasVoltageMoved = Math.Abs(row.Volts - sent.Volts) >= 1;
            if (hasLoadMoved || hasVoltageMoved)
            {
                bool sendsVoltage = hasVoltageMoved || (sendsAnyNewVoltage && row.Volts != sent.Volts);
                bool sendsLoad = row.Watts != sent.Watts;
                sent = sendsVoltage ? row : row with { Volts = sent.Volts };
                yield return Whole(sent) with { IsVoltageHeld = !sendsVoltage, IsLoadHeld = !sendsLoad };
            }
        }
    }
}
