using FireRisk.Meter.Board;

namespace FireRisk.Hardware.Tests.Netlists;

/// <summary>The limits are the ratings of R30 and F3 in hardware/parts.md.</summary>
public sealed class TestLoadCircuitTests
{
    private const double HalfCycleSeconds = 0.01;

    [SkippableFact]
    public void Pulse_IsSettledWhenTheFirmwareReadsIt()
    {
        var result = Netlist.Named("test-load-pulse").With("mains", FrontEnd.MaxMainsVolts).Measure();

        double amps = result["on_voltage"] * FrontEnd.MainsDividerRatio / (FrontEnd.TestLoadOhm + 0.35);
        Assert.Equal(1, result["on_load"] / FrontEnd.TestLoadVoltsPerAmp / amps, 0.001);

        // All that is left is the current of C14.
        double snubberAmps = FrontEnd.MaxMainsVolts * Math.Tau * 50 * 47e-9;
        Assert.Equal(snubberAmps * FrontEnd.TestLoadVoltsPerAmp, result["after_load"], 1e-5);
        Assert.InRange(result["joules"], 60, 70);
    }

    [SkippableFact]
    public void Inputs_StayWithinTheChipsFullScale()
    {
        var result = Netlist.Named("test-load-pulse")
            .With("mains", FrontEnd.MaxMainsVolts).With("ohm", 0.05).With("household", 2.5).Measure();

        Assert.InRange(result["off_clamp"] / FrontEnd.ClampVoltsPerAmp, 99, 101);
        Assert.InRange(result["off_voltage"] * Math.Sqrt(2), 0.25, 0.5);
        Assert.InRange(result["off_clamp"] * Math.Sqrt(2), 0.03, 0.0625);
        Assert.InRange(result["on_load"] * Math.Sqrt(2), 0.25, 1);
    }

    [SkippableFact]
    public void FailedFirmware_CannotHoldTheLoadOn()
    {
        var result = Netlist.Named("test-load-faults").Measure();

        double limit = FrontEnd.TestLoadPulseLimitMs / 1000.0;
        Assert.Equal(limit, result["stuck_joules"] / result["full_watts"], HalfCycleSeconds);
        Assert.InRange(result["chatter_watts"] / result["full_watts"], 0.1, 0.19);
        Assert.Equal(0, result["hung_joules"], 1e-3);
    }

    [SkippableFact]
    public void ShortedTriac_HeatsNothing_AndUnderASecondIfTheRelaysBitSticksToo()
    {
        var result = Netlist.Named("test-load-faults").Measure();

        Assert.Equal(0, result["shorted_joules"], 1e-3);
        Assert.Equal(0.7, result["both_joules"] / result["full_watts"], 0.02);
    }

    // The self-test fires the triac with the relay open, and reads the load with the relay closed before a pulse.
    [SkippableTheory]
    [InlineData(0, 0, false, false)]
    [InlineData(1, 0, false, true)]
    [InlineData(0, 1, true, false)]
    public void SelfTest_SeesEachSwitchFailByItself(int shorted, int welded, bool flowsWithRelayOpen, bool flowsBeforeThePulse)
    {
        Netlist circuit = Netlist.Named("test-load-pulse").With("shorted", shorted).With("welded", welded);
        static bool Flows(double pinVolts) => pinVolts / FrontEnd.TestLoadVoltsPerAmp > 0.3;

        Assert.Equal(flowsWithRelayOpen, Flows(circuit.With("relay", 0).Measure()["on_load"]));
        Assert.Equal(flowsBeforeThePulse, Flows(circuit.Measure()["off_load"]));
    }

    [SkippableFact]
    public void LostNeutral_HarmsNoPart_AndTheClampsLeadStaysSafeToTouch()
    {
        var result = Netlist.Named("test-load-neutral").Measure();

        Assert.InRange(result["varistor_watts"], 0, 0.01);
        Assert.Equal(0, result["load_joules"], 1e-3);
        Assert.Equal(438, result["voltage_pin"] * FrontEnd.MainsDividerRatio, 1.0);
        Assert.InRange(result["touch_amps"], 1e-7, 0.0005);
        Assert.InRange(Netlist.Named("test-load-neutral").With("varistor", 275).Measure()["varistor_watts"], 100, 1e6);
    }

    [SkippableFact]
    public void ChannelB_RidesOnItsBias_AndIsFiltered()
    {
        var pulse = Netlist.Named("test-load-pulse").With("mains", FrontEnd.MaxMainsVolts).Measure();
        var response = Netlist.Named("test-load-filter").Measure();

        // Each pin carries half of 5.3 A × 49.9 mV/A × √2.
        Assert.Equal(1.2 - 0.187, pulse["ibp_lowest"], 0.01);
        Assert.Equal(1.2 + 0.187, pulse["ibp_highest"], 0.01);
        Assert.Equal(1000 * FrontEnd.TestLoadVoltsPerAmp, response["mains_ohm"], 0.02);
        Assert.InRange(response["megahertz_ohm"] / response["mains_ohm"], 0, 0.01);
    }

    [SkippableFact]
    public void Heat_StaysBelowTheThermalFuseUnlessTheFirmwareRunsAway()
    {
        var result = Netlist.Named("test-load-heat").Measure();

        Assert.InRange(result["mean_watts"], 5, 10);
        Assert.InRange(result["routine_celsius"], 50, 70);
        Assert.InRange(result["peak_celsius"], 50, 121 - 20);
        Assert.InRange(result["fuse_seconds"], 0, 60);
    }
}
