using FireRisk.Files.Tables;
using FireRisk.Risk.Insulation;

namespace FireRisk.Files.Tests.Tables;

public sealed class NumberTests
{
    [Theory]
    [InlineData("1.25", 1.25)]
    [InlineData("1,25", 1.25)]
    [InlineData("0,125", 0.125)]
    [InlineData("1.250", 1.25)]
    [InlineData("1250,500", 1250.5)]
    [InlineData("1,250.5", 1250.5)]
    [InlineData("1.250,5", 1250.5)]
    [InlineData("1 250,5", 1250.5)]
    [InlineData("1\u00A0250", 1250)]
    [InlineData("1'250.5", 1250.5)]
    [InlineData("1,250,000", 1_250_000)]
    [InlineData("1,25E+03", 1250)]
    [InlineData(".5", 0.5)]
    [InlineData("+5", 5)]
    [InlineData("１２", 12)]
    [InlineData("625 kΩ", 0.625)]
    [InlineData("625k", 0.625)]
    [InlineData("2 MOhm", 2)]
    [InlineData("2 MOHMS", 2)]
    [InlineData("2 МОм", 2)]
    [InlineData("2,5 ГОм", 2500)]
    [InlineData("2G\u2126", 2000)]
    [InlineData("1 TΩ", 1e6)]
    [InlineData("2 megohms", 2)]
    [InlineData("500000 Ω", 0.5)]
    [InlineData("2 mΩ", 2)]
    [InlineData("2 mohm", 2)]
    public void Cell_IsReadInMegaohms(string cell, double expected) =>
        Assert.Equal(InsulationResistance.FromMegaohm(expected), R60(cell).Single());

    [Theory]
    [InlineData(">999", 999)]
    [InlineData("> 2 GΩ", 2000)]
    [InlineData("≥200", 200)]
    [InlineData(">=1 999,5", 1999.5)]
    [InlineData("999+", 999)]
    [InlineData("O.F.", 100)]
    [InlineData("OL", 100)]
    [InlineData("0L", 100)]
    [InlineData("∞", 100)]
    public void OverRange_IsALowerBound(string cell, double bound) =>
        Assert.Equal(InsulationResistance.AtLeast(bound), R60(cell).Single());

    [Fact]
    public void OverRangeWithoutANumber_ExceedsWhatTheTestShowed() =>
        Assert.Equal(InsulationResistance.AtLeast(18), new Sample("circuit,r15,r60\na,18,O.F.\n").Insulation().Single().Test.R60);

    [Theory]
    [InlineData("1,250|2,5", 1.25)]
    [InlineData("1,250|2.5", 1250)]
    [InlineData("1.250|2,5", 1250)]
    [InlineData("1,250|1,000,000", 1250)]
    public void DoubtfulNumber_IsSettledByItsColumn(string cells, double first) => Assert.Equal(first, R60(cells)[0].Megaohm);

    [Fact]
    public void DoubtfulNumber_IsSettledFarBelow_AndNoRowIsLost()
    {
        InsulationResistance[] values = R60(string.Concat(Enumerable.Repeat("1,250|", 30_000)) + "2,5");
        Assert.Equal(30_000 * 1.25 + 2.5, values.Sum(value => value.Megaohm));
    }

    [Fact]
    public void DoubtfulNumber_IsSettledByOtherColumns() =>
        Assert.Equal(1.25, new Sample("circuit;r15;r60\na;0,9;1,250\n").Insulation().Single().Test.R60.Megaohm);

    [Theory]
    [InlineData("circuit,r60\na,\"1,250\"\nb,900\n")]
    [InlineData("circuit;r60\na;1,250\n")]
    [InlineData("circuit;r60\na;1.250\n")]
    [InlineData("circuit;r60\na;1,250\nb;1,5\nc;1.5\n")]
    public void AmbiguousNumber_NamesTheOption(string text) => Sample.Refused(new Sample(text).Insulation, 2, "--decimal comma");

    [Theory]
    [InlineData(',', 1.25)]
    [InlineData('.', 1250)]
    public void DecimalOption_SettlesIt(char mark, double expected) =>
        Assert.Equal(expected, R60("1,250", new() { DecimalMark = mark }).Single().Megaohm);

    [Theory]
    [InlineData("abc", "not a number")]
    [InlineData("1.2.3", "not a number")]
    [InlineData("1,25,0", "not a number")]
    [InlineData("12 34", "not a number")]
    [InlineData("1-2", "not a number")]
    [InlineData("1e999", "not a number")]
    [InlineData("4k7", "not a number")]
    [InlineData("5 V", "not a unit")]
    [InlineData("-5", "negative")]
    public void BadCell_IsRefused(string cell, string cause) => Sample.Refused(() => R60("1|" + cell), 3, cause);

    [Theory]
    [InlineData("ohm", 450)]
    [InlineData("Zs (Ω)", 450)]
    [InlineData("Loop (mΩ)", 0.45)]
    [InlineData("loop_mohm", 0.45)]
    [InlineData("mOhm", 0.45)]
    [InlineData("milliohms", 0.45)]
    [InlineData("microOhm", 0.00045)]
    [InlineData("Сопротивление, мОм", 0.45)]
    [InlineData("R (MOhm)", 450e6)]
    public void UnitInHeading_IsApplied(string heading, double ohm) =>
        Assert.Equal(ohm, new Sample($"time;{heading}\n2025-01-01;450\n").Loop().Single().Ohm);

    [Fact]
    public void MilliOrMegaInCapitals_NamesTheOption() =>
        Sample.Refused(new Sample("TIME,LOOP (MOHM)\n2025-01-01,450\n").Loop, 1, "--unit ohm=");

    [Theory]
    [InlineData("r60=GOhm")]
    [InlineData("=GΩ")]
    public void UnitOption_AppliesToBareNumbers(string option) =>
        Assert.Equal([2000, 3], R60("2|3 MΩ", new() { Units = Sample.Pairs(option) }).Select(value => value.Megaohm));

    [Fact]
    public void UnitOption_OfAnotherQuantity_IsRefused() =>
        Sample.Refused(() => R60("2", new() { Units = Sample.Pairs("r60=V") }), null, "does not suit r60");

    [Theory]
    [InlineData("celsius", "−5", -5)]
    [InlineData("Temp (°F)", "68", 20)]
    [InlineData("tempF", "68", 20)]
    [InlineData("temperature_f", "68", 20)]
    [InlineData("Температура, °С", "20", 20)]
    [InlineData("T (K)", "293.15", 20)]
    [InlineData("°C", "20", 20)]
    [InlineData("Temperature", "68 °F", 20)]
    [InlineData("Temperature", "20℃", 20)]
    [InlineData("Temperature", "20°", 20)]
    public void Temperature_IsReadInCelsius(string heading, string cell, double expected) =>
        Assert.Equal(
            expected, new Sample($"circuit\tr60\t{heading}\na\t1\t{cell}\n").Insulation().Single().Test.Celsius!.Value, 9);

    private static InsulationResistance[] R60(string cells, TableOptions? options = null) =>
        [.. new Sample("circuit\tr60\na\t" + cells.Replace("|", "\na\t"), options).Insulation().Select(row => row.Test.R60)];
}
