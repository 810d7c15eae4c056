using System.Globalization;
using System.Text.RegularExpressions;
using FireRisk.Meter.Board;

namespace FireRisk.Hardware.Tests.Netlists;

public sealed partial class InsulationCircuitTests
{
    private static Netlist LooseLeads => Netlist.Named("insulation-leads").With("j1line", 1e12);

    [Fact]
    public void SharedValues_AreTheFirmwares()
    {
        MatchCollection values = Parameter().Matches(File.ReadAllText(Path.Combine(Netlist.Folder, "values.inc")));

        Assert.NotEmpty(values);
        Assert.All(values, value => Assert.Equal(
            Convert.ToDouble(typeof(FrontEnd).GetField(value.Groups[1].Value)?.GetValue(null), CultureInfo.InvariantCulture),
            double.Parse(value.Groups[2].Value, CultureInfo.InvariantCulture)));
    }

    // The pinch-off voltages are the ends of the spread that R1 is chosen to leave.
    [SkippableTheory]
    [InlineData(250, -2.0)]
    [InlineData(250, -3.2)]
    [InlineData(500, -2.0)]
    [InlineData(500, -3.2)]
    public void Source_GivesItsRatedVoltageAtOneMilliampAndNoMoreThanTwo(int volts, double pinchOff)
    {
        var result = Netlist.Named("insulation-source").With("high", volts / 500).With("pinchoff", pinchOff).Measure();

        Assert.InRange(result["open_volts"], volts, 1.1 * volts);
        Assert.InRange(result["rated_volts"], volts, 1.1 * volts);
        Assert.InRange(result["short_amps"], 0.001, 0.002);
        Assert.InRange(result["short_peak_amps"], 0.001, 0.015);
    }

    [SkippableFact]
    public void Source_IsWhatTheFirmwareTakesItFor()
    {
        var result = Netlist.Named("insulation-source").Measure();

        Assert.Equal(1, result["short_amps"] / FrontEnd.SourceLimitAmps, 0.03);
        double ratedAmps = result["rated_volts"] / 500e3;
        Assert.Equal(1, (result["open_volts"] - result["rated_volts"]) / ratedAmps / FrontEnd.SourceSeriesOhm, 0.03);
    }

    [SkippableTheory]
    [InlineData(0)]
    [InlineData(1)]
    public void Discharge_TakesUnderASecondWhereverTheReferenceRelayIs(int reference)
    {
        var result = Netlist.Named("insulation-discharge").With("ref", reference).Measure();

        // RC ln(V / 25 V) is 0.61 s.
        Assert.InRange(result["charged_volts"], 500, 550);
        Assert.InRange(result["discharge_seconds"], 0.58, 0.62);
        Assert.Equal(0, result["false_live"], 0.01);
    }

    [SkippableTheory]
    [InlineData(1, 253)]
    [InlineData(0, 253)]
    [InlineData(0, 30)]
    public void Mains_IsSeenWithinACycleAndTripsNoRcd(int power, double volts)
    {
        var result = Netlist.Named("insulation-mains").With("power", power).With("mains", volts).Measure();

        Assert.InRange(result["detect_seconds"], 0, 0.02);
        Assert.InRange(result["earth_amps"], 0, 0.0035);
    }

    [SkippableTheory]
    [InlineData("j1line")]
    [InlineData("j1line", "j2earth")]
    [InlineData("j2line")]
    [InlineData("j2line", "j1earth")]
    [InlineData("j1line", "j2line")]
    public void Line_OnEitherLead_IsSeenWithinACycleAndCutOffFromTheLogic(params string[] joints)
    {
        var result = joints.Aggregate(LooseLeads, (circuit, joint) => circuit.With(joint, 1)).Measure();

        Assert.Equal(0, result["live_before"], 0.01);
        Assert.Equal(1, result["live_in_a_cycle"], 0.01);
        Assert.Equal(0, result["joined_after"], 0.01);
        Assert.InRange(result["logic_volts"], 0, 50);
        Assert.InRange(result["touch_amps"], 0, 0.0005);
    }

    [SkippableFact]
    public void LooseLeads_AreNotTakenForMains() => Assert.Equal(0, LooseLeads.Measure()["live_in_a_cycle"], 0.01);

    [SkippableFact]
    public void WithoutThePeLead_LineOnJ2IsMissed()
    {
        var result = LooseLeads.With("j2line", 1).With("pelead", 1e12).Measure();

        Assert.Equal(0, result["live_in_a_cycle"], 0.01);
        Assert.Equal(FrontEnd.MaxMainsVolts, result["logic_volts"], 2.0);
    }

    [SkippableTheory]
    [InlineData(250, 0.02e6)]
    [InlineData(500, 0.02e6)]
    [InlineData(500, 0.075e6)]
    [InlineData(500, 1.1e6)]
    [InlineData(500, 5.4e6)]
    [InlineData(500, 25e6)]
    [InlineData(500, 115e6)]
    [InlineData(250, 200e6)]
    public void AdcRange_HasALargeSignalWithinItsUsableSpan(int volts, double ohm)
    {
        // The middle cases are the worst: each just overflows a range.
        var result = Netlist.Named("insulation-ranges").With("high", volts / 500).With("ohm", ohm).Measure();

        double[] currents = [.. Enumerable.Range(0, FrontEnd.RangeCount).Select(range => result[$"range{range}"])];
        double[] voltages = [result["volts"], result["low_volts"]];
        Assert.All([currents, voltages], channels =>
        {
            Assert.All(channels, adc => Assert.InRange(adc, FrontEnd.AdcUsableMinVolts, FrontEnd.AdcFullScaleVolts));
            Assert.Contains(channels, adc => adc is >= FrontEnd.PedestalVolts + 0.4 and <= FrontEnd.AdcUsableMaxVolts);
        });
    }

    [SkippableTheory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Hum_StaysOutOfTheDeadZoneAndIsNotTakenForMains(int range)
    {
        var result = Netlist.Named("insulation-hum").With("range", range).Measure();

        Assert.InRange(result["hum_peak_to_peak"] / 2, 0.01, 0.06);
        Assert.Equal(0, result["false_live"], 0.01);
    }

    [GeneratedRegex(@"^\.param (\w+)=(\S+)", RegexOptions.Multiline)]
    private static partial Regex Parameter();
}
