using FireRisk.Meter.Outbox;
using FireRisk.Meter.Storage;
using FireRisk.Protocol;
using FireRisk.Simulator.Physics;
using FireRisk.Simulator.Storage;

namespace FireRisk.Hardware.Tests.Timing;

/// <summary>What surrounds a meter of any board on a slow processor: flash, network, laptop and a home.</summary>
internal abstract class SlowMeter
{
    public const long OldBoot = 1;
    public const long Boot = 2;

    protected SlowMeter(double microsecondsEach, MemoryFlash flash)
    {
        Processor = new SlowProcessor(microsecondsEach);
        Network = new StallingNetwork(Processor);
        Laptop = new SlowLaptop(Processor);
        Flash = new SlowFlash(flash, Processor);
    }

    /// <summary>The longest that is allowed, with a line break where PEM has one.</summary>
    public static string Certificate { get; } =
        ("-----BEGIN CERTIFICATE-----\n" + string.Concat(Enumerable.Repeat(new string('M', 64) + "\n", 40)))[..2400];

    public SlowProcessor Processor { get; }

    public StallingNetwork Network { get; }

    public SlowLaptop Laptop { get; }

    public abstract ReadingOutbox Outbox { get; }

    public IEnumerable<Reading> Fresh => Network.Stored.Values.Where(reading => reading.Boot == Boot);

    protected SlowFlash Flash { get; }

    /// <summary>A flat in which a heater also switches every minute or two.</summary>
    public static Installation Home(double ohm) =>
        new(new Grid(new Noise(1)), new Cable(ohm), [.. Appliance.Flat, new Appliance(2000, 1, 200, 60, 1)], new Noise(10));

    /// <summary>Flash with settings for TLS.</summary>
    public static MemoryFlash Commissioned()
    {
        var flash = new MemoryFlash();
        new SettingsStore(flash).Save(
            new MeterSettings { MeterId = "m", BrokerHost = "host.example", UseTls = true, CaCertificate = Certificate });
        return flash;
    }

    /// <summary>Fills the outbox until one more reading would have it thinned, and says how many it holds.</summary>
    public static int FillOutbox(MemoryFlash flash)
    {
        var outbox = new ReadingOutbox(flash, OldBoot);
        for (int i = 0; outbox.SegmentFrom(ReadingOutbox.MaxSegments - 1) is not { Bytes: > Segment.MaxBytes - 40 }; i++)
        {
            outbox.Add(new Reading
            {
                UptimeMs = 3_600_000L * i,
                TimeMs = 1_750_000_000_000 + (3_600_000L * i),
                Calibration = 220_000_000,
                MilliCelsius = 21_000,
                MicroOhm = 450_000 + (i * 7_919 % 1_000),
                UncertaintyMicroOhm = 900,
                Steps = 20,
            });
        }

        return outbox.Count;
    }

    public double ErrorOf(Reading loop, Installation home) =>
        (loop.MicroOhm / 1e6) - home.LoopOhmAt(Processor.Clock.StartTime + (loop.UptimeMs / 1e3));

    public abstract void Step();

    public void Run(double seconds) => RunUntil(() => false, seconds);

    public bool RunUntil(Func<bool> condition, double seconds)
    {
        for (long endMs = Processor.NowMs + (long)(seconds * 1000); Processor.NowMs < endMs; Step())
        {
            if (Processor.Free(condition))
            {
                return true;
            }
        }

        return false;
    }
}
