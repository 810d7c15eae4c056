using System.Globalization;
using FireRisk.Risk.Insulation;

namespace FireRisk.Risk.Tests.Insulation;

public class InsulationStateTests
{
    [Theory]
    [InlineData("100", "160", "720", InsulationVerdict.Good)]
    [InlineData("0.625", "1", "3.2", InsulationVerdict.Fair)]
    [InlineData("48", "49", "55", InsulationVerdict.Wet)]
    [InlineData("49", "50", "55", InsulationVerdict.Good)]
    [InlineData("790", "820", "850", InsulationVerdict.Good)]
    [InlineData("600", "900", "890", InsulationVerdict.Good)]
    [InlineData("600", "900", "815", InsulationVerdict.Good)]
    [InlineData("600", "900", "800", InsulationVerdict.Failed)]
    [InlineData("900", "60", "60", InsulationVerdict.Wet)]
    [InlineData("1.9", "2", "2.05", InsulationVerdict.Wet)]
    [InlineData("", "2", "2.05", InsulationVerdict.Wet)]
    [InlineData("1.2", "2", "8.5", InsulationVerdict.Fair)]
    [InlineData("12", "19", "85", InsulationVerdict.Fair)]
    [InlineData("12", "20", "85", InsulationVerdict.Good)]
    [InlineData("20", "30", "29", InsulationVerdict.Fair)]
    [InlineData("20", "30", "", InsulationVerdict.Fair)]
    [InlineData("", "200", "", InsulationVerdict.Good)]
    [InlineData("0.5", "0.8", "4", InsulationVerdict.Failed)]
    [InlineData("20", "30", "25", InsulationVerdict.Failed)]
    [InlineData("0", "0", "0", InsulationVerdict.Failed)]
    [InlineData("8000", "8100", "8000", InsulationVerdict.Good)]
    [InlineData("8000", "8100", "40", InsulationVerdict.Failed)]
    [InlineData("100", "160", "", InsulationVerdict.Good)]
    [InlineData("10", "10.1", "", InsulationVerdict.Wet)]
    [InlineData(">999", ">999", ">999", InsulationVerdict.Good)]
    [InlineData(">999", ">999", "30", InsulationVerdict.Failed)]
    [InlineData(">999", "20", "25", InsulationVerdict.Wet)]
    [InlineData("100", "200", ">999", InsulationVerdict.Good)]
    [InlineData("20", "35", ">99", InsulationVerdict.Fair)]
    [InlineData("", ">2", "", InsulationVerdict.Fair)]
    [InlineData("", ">0.5", "", InsulationVerdict.Failed)]
    public void Verdict_FollowsFieldPractice(string r15, string r60, string r600, InsulationVerdict verdict) =>
        Assert.Equal(verdict, InsulationState.Of(Test(r15, r60, r600)).Verdict);

    [Fact]
    public void AFall_WithinWhatTheTesterCanTell_FailsNothing() => Assert.Equal(
        InsulationVerdict.Good, InsulationState.Of(Test("600", "900", "750"), new() { Tolerance = 0.15 }).Verdict);

    [Fact]
    public void FullTest_GivesTheWorkedRatiosAndQc()
    {
        var state = InsulationState.Of(Test("0.625", "1", "3.2"));

        Assert.Equal(1.6, state.KAbs!.Value, 1e-12);
        Assert.Equal(3.2, state.KPol!.Value, 1e-12);
        Assert.Equal(0.0052495328, state.Qc!.Value, 1e-10);
        Assert.Equal(0.052, state.QcUncertainty!.Value / state.Qc.Value, 0.001);
    }

    [Theory]
    [InlineData("100", "160", "")]
    [InlineData("100", "160", ">999")]
    [InlineData("", "160", "700")]
    [InlineData("0", "0", "0")]
    public void WithoutBothRatios_ThereIsNoQc(string r15, string r60, string r600) =>
        Assert.Null(InsulationState.Of(Test(r15, r60, r600)).Qc);

    [Fact]
    public void TheSitesLimit_DecidesAndIsNamed()
    {
        InsulationTest test = Test("0.5", "0.8", "2.4");
        var lenient = InsulationState.Of(test, new InsulationCriteria { LimitMegaohm = 0.5 });

        Assert.Equal("0.8 MΩ is under the limit of 1 MΩ.", InsulationState.Of(test).Reason);
        Assert.Equal(InsulationVerdict.Fair, lenient.Verdict);
        Assert.Contains("limit of 0.5 MΩ", lenient.Reason);
    }

    [Theory]
    [InlineData("9.9", InsulationVerdict.Wet)]
    [InlineData("7.5", InsulationVerdict.Fair)]
    public void WithoutR15_R30ShowsMoisture(string r30, InsulationVerdict verdict) =>
        Assert.Equal(verdict, InsulationState.Of(Test("", "10", "") with { R30 = Reading(r30) }).Verdict);

    [Fact]
    public void Trend_IsCorrectedTo20Celsius() =>
        Assert.Equal(40, InsulationState.Of(Test("", "10", "") with { Celsius = 40 }).MegaohmAt20Celsius, 1e-12);

    [Fact]
    public void Wear_IsLogarithmicBetweenNewAndTheLimit()
    {
        Assert.Equal(0.5, InsulationWear.Of(10, initialMegaohm: 100, limitMegaohm: 1), 1e-12);
        Assert.Equal(10, InsulationWear.Megaohm(0.5, initialMegaohm: 100, limitMegaohm: 1), 1e-12);
    }

    private static InsulationTest Test(string r15, string r60, string r600) =>
        new(Reading(r60)!.Value) { R15 = Reading(r15), R600 = Reading(r600) };

    private static InsulationResistance? Reading(string text) => text switch
    {
        "" => null,
        ['>', .. string bound] => InsulationResistance.AtLeast(double.Parse(bound, CultureInfo.InvariantCulture)),
        _ => InsulationResistance.FromMegaohm(double.Parse(text, CultureInfo.InvariantCulture)),
    };
}
