using FireRisk.Meter.Uplink;
using FireRisk.Protocol;
using FireRisk.Simulator.Physics;
using FireRisk.Simulator.Storage;

namespace FireRisk.Hardware.Tests.Timing;

/// <summary>TLS on a network with no way to the internet's time servers. Run by <see cref="CountedFirmware"/>.</summary>
internal static class ClockScenarios
{
    public static string NoTime_IsNamed_AndALocalServerMendsIt()
    {
        SlowAnalyser meter = Start(SlowMeter.Commissioned(), timeServer: "router.lan");
        meter.Run(120);
        Assert.StartsWith("the time server pool.ntp.org does not answer, so TLS", meter.Firmware.LinkProblem);
        Assert.Equal(0, meter.Network.Stalls);

        meter.Laptop.Ask(meter.Step, ServiceCommand.Configure, json => json.Text("timeServer", "router.lan"));

        Assert.True(meter.RunUntil(() => meter.Network.State == LinkState.Up, 60));
        Assert.Equal(meter.Processor.Clock.Now.ToUnixTimeMilliseconds(), meter.Network.Clock.UnixTimeMs, 100.0);
        return "";
    }

    public static string LastKnownTime_Connects_ButDatesNoReading()
    {
        MemoryFlash flash = SlowMeter.Commissioned();
        Start(flash, timeServer: "pool.ntp.org").Run(60);

        SlowAnalyser restarted = Start(flash, timeServer: null);

        Assert.True(restarted.RunUntil(() => restarted.Fresh.Any(), 300));
        Assert.Equal(Reading.Absent, restarted.Fresh.First().TimeMs);
        return "";
    }

    public static string RenewedCertificate_IsNamed_AndTheLaptopsTimeMendsIt()
    {
        MemoryFlash flash = SlowMeter.Commissioned();
        Start(flash, timeServer: "pool.ntp.org").Run(60);
        SlowAnalyser meter = Start(flash, timeServer: null);
        long laterMs = meter.Processor.Clock.Now.AddDays(90).ToUnixTimeMilliseconds();
        meter.Network.CertificateFromMs = laterMs - 3_600_000;
        meter.Run(60);
        Assert.Contains("does not answer, so a renewed certificate", meter.Firmware.LinkProblem);

        meter.Laptop.Ask(meter.Step, ServiceCommand.Configure, json => json.Number("timeMs", laterMs));

        Assert.True(meter.RunUntil(() => meter.Network.State == LinkState.Up, 60));
        Assert.Equal(0, meter.Network.Clock.UnixTimeMs);
        return "";
    }

    private static SlowAnalyser Start(MemoryFlash flash, string? timeServer) =>
        new(10, flash, new SteadyMains()) { Network = { TimeServer = timeServer } };
}
