using System.Globalization;
using FireRisk.Meter.Board;

namespace FireRisk.Hardware.Tests.Drawings;

public sealed class PinMapTests
{
    private static readonly string[][] PinRows = [.. HardwarePages.Rows("pins").Where(row => row[1].All(char.IsAsciiDigit))];

    [Fact]
    public void PinTable_IsTheFirmwares() =>
        Assert.Equal(ConstantsOf(typeof(AnalyserPins)), PinRows.ToDictionary(row => row[0], row => Number(row[1])));

    [Fact]
    public void Schematic_HasTheFirmwaresPins() =>
        Assert.Equal(
            ConstantsOf(typeof(AnalyserPins)),
            HardwarePages.Labels("controller")
                .Where(label => label.Text.StartsWith("IO", StringComparison.Ordinal))
                .ToDictionary(label => label.Next, label => Number(label.Text[2..])));

    [Fact]
    public void LatchTable_IsTheFirmwares() =>
        Assert.Equal(
            ConstantsOf(typeof(Latch)),
            HardwarePages.Rows("pins")
                .Where(row => row[1].StartsWith("0x", StringComparison.Ordinal))
                .ToDictionary(row => row[0], row => Convert.ToInt32(row[1], 16)));

    [Fact]
    public void Pins_AreDistinctAndLeaveStrappingFlashPsramAndDebuggerAlone()
    {
        int[] used = [.. ConstantsOf(typeof(AnalyserPins)).Values];

        Assert.Distinct(used);
        Assert.Empty(used.Intersect([0, 2, 5, 12, 15, 6, 7, 8, 9, 10, 11, 16, 17, 1, 3]));
    }

    [Fact]
    public void Outputs_AreOnPinsThatCanDrive()
    {
        string[][] outputs = [.. PinRows.Where(row => row[2].StartsWith("output", StringComparison.Ordinal))];

        Assert.NotEmpty(outputs);
        Assert.All(outputs, row => Assert.InRange(Number(row[1]), 0, 33));
    }

    [Fact]
    public void AnalogInputs_AreOnTheirChannelsOfAdc1()
    {
        int[] gpioOfChannel = [36, 37, 38, 39, 32, 33, 34, 35];

        Assert.Equal(Enumerable.Range(0, 8), gpioOfChannel.Select(Pins.AdcChannelOf));
        Assert.All(Enum.GetNames<AnalogInput>(), name =>
        {
            string[] row = Assert.Single(PinRows, row => row[0] == name);
            Assert.Equal($"ADC1 channel {Array.IndexOf(gpioOfChannel, Number(row[1]))}", row[2]);
        });
    }

    private static Dictionary<string, int> ConstantsOf(Type type) =>
        type.GetFields().ToDictionary(field => field.Name, field => (int)field.GetRawConstantValue()!);

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
