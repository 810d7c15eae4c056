using FireRisk.Risk.Contacts;
using FireRisk.Risk.Excursions;
using FireRisk.Risk.Samples;
using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;
using FireRisk.Simulator.Blocks;

namespace FireRisk.Risk.Tests.Watching;

public sealed class HazardTests
{
    private const long StartMs = 1_740_787_200_000;
    private const int Day = 86_400;

    [Theory]
    [InlineData(7, null)]
    [InlineData(14, ContactSeverity.Advisory)]
    [InlineData(25, ContactSeverity.Warning)]
    [InlineData(45, ContactSeverity.Critical)]
    public void Terminal_IsJudgedByWhatLoadAndAirDoNotExplain(double extraKelvin, ContactSeverity? expected) =>
        Assert.Equal(expected, Terminal(hasAmbient: true, extraKelvin, heatWaveKelvin: 0)?.Severity);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Terminal_InAHeatWave_RaisesNothing(bool hasAmbient) => Assert.Null(Terminal(hasAmbient, 0, heatWaveKelvin: 18));

    [Fact]
    public void Terminal_WithNoThermometerForTheAir_IsStillJudgedByItsLoad() =>
        Assert.Equal(ContactSeverity.Warning, Terminal(hasAmbient: false, extraKelvin: 30, 0)?.Severity);

    [Theory]
    [InlineData(72, 60, ContactSeverity.Warning)]
    [InlineData(145, 60, ContactSeverity.Critical)]
    [InlineData(85, 10, null)]
    public void Terminal_OverItsLimit_AlertsAtOnceUnlessItIsOneReading(double celsius, int seconds, ContactSeverity? expected)
    {
        BuildingWatch watch =
            Run(600, 10, second => [At(second) with { Celsius = second >= 300 && second < 300 + seconds ? celsius : 25 }]);

        Assert.Equal(expected, watch.Findings.SingleOrDefault()?.Severity);
    }

    [Theory]
    [InlineData(-127)]
    [InlineData(850)]
    public void OpenOrShortedProbe_IsAFaultOfTheMeter(double celsius)
    {
        BuildingWatch watch = Run(600, 10, second => [At(second) with { Celsius = celsius }]);

        Assert.Empty(watch.Findings);
        Assert.Equal(MessageKind.ProbeFault, Assert.Single(watch.Messages).Kind);
    }

    [Theory]
    [InlineData(false, 3, 7, 2 * Day, null)]
    [InlineData(false, 3, 9, 2 * Day, ContactSeverity.Advisory)]
    [InlineData(false, 20, 27, 2 * Day, null)]
    [InlineData(false, 3, 12, 4 * 3600, null)]
    [InlineData(true, 3, 16, 4 * 3600, ContactSeverity.Warning)]
    [InlineData(false, 3, 110, 4 * 3600, ContactSeverity.Warning)]
    [InlineData(false, 3, 320, 30, null)]
    [InlineData(false, 3, 320, 90, ContactSeverity.Critical)]
    public void ResidualCurrent_FollowsItsTable(bool hasRcd, double usual, double raised, int seconds, ContactSeverity? expected)
    {
        double MilliAmps(int second) => second >= 5 * Day && second < (5 * Day) + seconds ? raised : usual;

        BuildingWatch watch =
            Run((7 * Day) + 60, 30, second => [At(second) with { ResidualMilliAmps = MilliAmps(second) }], hasRcd);

        Assert.Equal(expected, watch.Findings.SingleOrDefault()?.Severity);
    }

    [Theory]
    [InlineData(9)]
    [InlineData(400)]
    public void LeakThatTheIntakeSeesToo_IsOneAlertAtTheFlat(double milliAmps)
    {
        var block = new WatchedBlock(new BlockPlan(31) { Flats = 2, Plugs = 0, HasSensors = true });
        block.Wiring["flat-2"].Damp = time => time > block.Block.TimeOf(5) ? milliAmps : 0;

        WatchFinding finding = block.Until(7.1).OnlyFinding;

        Assert.Equal(("residual-current", "flat-2"), (finding.Kind, finding.Point));
    }

    [Theory]
    [InlineData(230, 258, 200, 30, "Lost neutral")]
    [InlineData(230, 270, 270, 30, "Overvoltage")]
    [InlineData(230, 270, 270, 3, null)]
    [InlineData(230, 255, 255, 3000, null)]
    [InlineData(255, 255, 170, 30, null)]
    [InlineData(230, 255, 0, 3000, null)]
    [InlineData(230, 0, 0, 3000, null)]
    public void Voltage_TellsALostNeutralFromSunDipsAndCuts(
        double usual, double first, double second, int seconds, string? expected)
    {
        Sample[] Phases(int time)
        {
            double[] volts = time >= 3600 && time < 3600 + seconds ? [first, second, usual] : [usual, usual, usual];
            return [.. volts.Select((value, index) => At(time) with { Volts = value, Phase = index + 1 })];
        }

        Assert.Equal(expected, Run(7200, 1, Phases).Findings.SingleOrDefault()?.Summary.Split(':')[0]);
    }

    [Theory]
    [InlineData(1.0, null)]
    [InlineData(1.5, ContactSeverity.Advisory)]
    public void Voltage_OutOfToleranceForATwentiethOfAWeek_IsAnAdvisory(double hoursInDay, ContactSeverity? expected)
    {
        BuildingWatch watch =
            Run(10 * Day, 60, second => [At(second) with { Volts = second % Day < hoursInDay * 3600 ? 203 : 228 }]);

        Assert.Equal(expected, watch.Findings.SingleOrDefault()?.Severity);
    }

    [Fact]
    public void LostNeutralThatEveryMeterSees_IsOneAlertWithinAMinute_AndNoJoint()
    {
        var block = new WatchedBlock(new BlockPlan(32));
        block.Until(8.77).Wiring["flat-1"].Run.Draw(0, 25, 0);
        block.Block.LostNeutral = (block.Block.TimeOf(8.78), block.Block.TimeOf(8.8));

        WatchFinding finding = block.Until(10).OnlyFinding;

        Assert.Equal(("voltage", "intake", Conductor.N), (finding.Kind, finding.Point, finding.Conductor));
        Assert.InRange(Assert.Single(block.Alerts).Day, 8.78, 8.78 + (60.0 / Day));
    }

    [Theory]
    [InlineData(new[] { 0.3, 0.3, 0.3, 0.3 }, 3, true)]
    [InlineData(new[] { 0.3, 0.3, 0.3 }, 3, false)]
    [InlineData(new[] { 0.3, 0.3, 0.3, 0.3 }, 5, false)]
    [InlineData(new[] { 0.2, 0.2, 0.2, 0.2 }, 3, false)]
    [InlineData(new[] { 0.3, -0.3, 0.3, 0.3, 0.3 }, 3, false)]
    public void Excursions_CountWhenLargeOneSidedAndClose(double[] ohms, double daysApart, bool expected)
    {
        var excursions = new RepeatedExcursions();
        bool isMet = false;
        for (int index = 0; index < ohms.Length; index++)
        {
            isMet |= excursions.Note(index * daysApart, ohms[index], 0.005, 0.078);
            isMet |= excursions.Note((index * daysApart) + 1, 0, 0.005, 0.078);
        }

        Assert.Equal(expected, isMet);
    }

    private static Sample At(int second) => new(StartMs + (1000L * second), 230);

    private static BuildingWatch Run(int seconds, int every, Func<int, Sample[]> samples, bool hasRcd = false)
    {
        var point = new MeasuredPoint("board", "Board", 40) { RcdMilliAmps = hasRcd ? 30 : null };
        var watch = new BuildingWatch([point], new SiteSettings());
        for (int second = 0; second < seconds; second += every)
        {
            Array.ForEach(samples(second), sample => watch.Add(watch.Points[0], sample));
        }

        return watch;
    }

    // 30 A for an hour in every six warms it by 17 K, ten minutes late. The fault and the heat wave come on the sixth day.
    private static WatchFinding? Terminal(bool hasAmbient, double extraKelvin, double heatWaveKelvin)
    {
        double kelvin = 0;
        return Run(8 * Day, 30, second =>
        {
            bool isLoaded = second % (6 * 3600) >= 5 * 3600;
            double air =
                20 + (3 * Math.Sin(Math.Tau * second / Day)) + (heatWaveKelvin * Math.Clamp((2.0 * second / Day) - 10, 0, 1));
            kelvin += ((isLoaded ? 17 + (second > 5 * Day ? extraKelvin : 0) : 0) - kelvin) * 30 / 600;
            Sample sample = At(second) with { Amps = isLoaded ? 30 : 1, Celsius = air + kelvin };
            return [sample with { AmbientCelsius = hasAmbient ? air : null }];
        }).Findings.SingleOrDefault();
    }
}
