using System.Globalization;
using System.Text.RegularExpressions;
using FireRisk.Hardware.Tests.Netlists;
using FireRisk.Meter.Board;

namespace FireRisk.Hardware.Tests.Drawings;

public sealed partial class SchematicTests
{
    private static readonly (string Text, string Next)[] Labels =
        [.. new[] { "insulation", "loop", "interlocks", "controller" }.SelectMany(HardwarePages.Labels)];

    [Fact]
    public void PartsList_HasExactlyThePartsThatAreDrawn()
    {
        IEnumerable<string> listed = HardwarePages.Rows("parts").SelectMany(row => row[0].Split(", "));

        Assert.Equal(Designators(Labels.Select(label => label.Text)).Distinct(), Designators(listed));
    }

    [Theory]
    [InlineData("insulation.inc")]
    [InlineData("test-load.inc")]
    public void Netlist_HasTheValuesThatAreDrawn(string netlist)
    {
        MatchCollection parts = NetlistPart().Matches(File.ReadAllText(Path.Combine(Netlist.Folder, netlist)));

        Assert.NotEmpty(parts);
        Assert.All(parts, part =>
        {
            string value = part.Groups[2].Value;
            double simulated = value[0] == '{'
                ? (double)typeof(FrontEnd).GetField(value[1..^1])!.GetValue(null)!
                : Quantity(value);
            Assert.Equal(1, simulated / Drawn(part.Groups[1].Value), 1e-9);
        });
    }

    [Fact]
    public void ShuntsAndGains_AreTheFirmwares()
    {
        Assert.All(Enumerable.Range(0, FrontEnd.RangeCount), range =>
            Assert.Equal(Drawn($"R{10 + range}") + FrontEnd.RangeSwitchOhm, FrontEnd.ShuntOhm(range), 1e-6));
        Assert.Equal(FrontEnd.LowVoltageGain, 1 + (Drawn("R7") / Drawn("R8")), 1e-9);
        Assert.Equal(FrontEnd.CurrentGain, 1 + (Drawn("R16") / Drawn("R17")), 1e-9);
        Assert.Equal(FrontEnd.PedestalVolts, 3.3 * Drawn("R19") / (Drawn("R18") + Drawn("R19")), 1e-9);
    }

    private static double Drawn(string part) => Quantity(Assert.Single(Labels, label => label.Text == part).Next);

    private static IEnumerable<string> Designators(IEnumerable<string> texts) =>
        texts.Select(text => Designator().Match(text))
            .Where(match => match.Success)
            .Select(match => match.Groups[1].Value)
            .Order();

    private static double Quantity(string text)
    {
        GroupCollection parts = Value().Match(text).Groups;
        double scale = parts[3].Value switch { "M" => 1e6, "k" => 1e3, "µ" or "u" => 1e-6, "n" => 1e-9, _ => 1 };
        int inSeries = parts[1].Success ? parts[1].Value[0] - '0' : 1;
        return inSeries * double.Parse(parts[2].Value, CultureInfo.InvariantCulture) * scale;
    }

    [GeneratedRegex(@"^((?:[RCDQUKFJTY]|PS|RV|RN|BZ)\d+|S[12])(?:[A-D]?$|[A-B]? )")]
    private static partial Regex Designator();

    [GeneratedRegex(@"^([RC]\d+) \S+ \S+ (\S+)$", RegexOptions.Multiline)]
    private static partial Regex NetlistPart();

    [GeneratedRegex(@"^(\d × )?([\d.]+) ?([Mkµun]?)")]
    private static partial Regex Value();
}
