using FireRisk.Meter.Outbox;
using FireRisk.Protocol;

namespace FireRisk.Meter.Tests.Outbox;

/// <summary>Readings with every field as long as it is in service.</summary>
internal static class SampleReadings
{
    public const long Boot = int.MaxValue;

    public static Reading LoopReading(long microOhm = 451_200) => Dated(new Reading
    {
        Kind = ReadingKind.Loop,
        MicroOhm = microOhm,
        UncertaintyMicroOhm = 12_000,
        Steps = 100,
    });

    public static Reading LoadReading(long overloadMs = 0) => Dated(new Reading
    {
        Kind = ReadingKind.Load,
        Phase = 3,
        PeriodMs = 3_600_000,
        OverloadMs = overloadMs,
        MeanMilliAmps = 9000,
        PeakMilliAmps = 15_000,
        RatedMilliAmps = 16_000,
    });

    public static Reading InsulationReading() => Dated(new Reading
    {
        Kind = ReadingKind.Insulation,
        Circuit = "Кухня 🔥",
        Volts = 500,
        R15KiloOhm = 625_000,
        R30KiloOhm = 810_000,
        R60KiloOhm = 990_000,
        R600KiloOhm = 1_000_000,
        UncertaintyKiloOhm = 20_000,
        OverRange = OverRange.R600,
    });

    /// <summary>Acknowledges everything, and returns it in the order offered.</summary>
    public static List<Reading> Drain(this ReadingOutbox outbox)
    {
        List<Reading> sent = [];
        while (outbox.Peek(0) is { } reading)
        {
            sent.Add(reading);
            Assert.Equal(0, outbox.Acknowledge(reading.Boot, reading.Seq));
        }

        return sent;
    }

    private static Reading Dated(Reading reading)
    {
        reading.UptimeMs = 30_000_000_000;
        reading.TimeMs = 1_800_000_000_000;
        reading.Calibration = 220_000_000;
        reading.MilliCelsius = -21_000;
        return reading;
    }
}
