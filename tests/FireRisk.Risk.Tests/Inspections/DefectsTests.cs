using FireRisk.Risk.Inspections;
using FireRisk.Risk.ShortCircuits;
using FireRisk.Risk.Sites;

namespace FireRisk.Risk.Tests.Inspections;

public sealed class DefectsTests
{
    private static readonly InspectionCriteria Plain = new(new SiteSettings());

    // BS 7671, table 41.3: 1.37 Ω for a B32, 1.37 for a C16 and 1.09 for a D10.
    [Theory]
    [InlineData("B", 32, 1.09, "")]
    [InlineData("B", 32, 1.10, "Warning")]
    [InlineData("B", 32, 1.36, "Warning")]
    [InlineData("B", 32, 1.38, "Critical")]
    [InlineData("C", 16, 1.38, "Critical")]
    [InlineData("D", 10, 1.10, "Critical")]
    [InlineData("Bs88", 32, 0.7, "")]
    [InlineData("Bs88", 32, 2, "Critical")]
    public void Zs_IsJudgedAgainstTheSitesBreaker(string kind, double amps, double zs, string level) => Assert.Equal(
        level,
        Levels(Plain with { Breaker = Breaker.Standard(Enum.Parse<BreakerKind>(kind), amps) }, In(2025, new() { Zs = new(zs) })));

    [Theory]
    [InlineData(25, "Warning")]
    [InlineData(301, "Critical Warning")]
    public void ZsOverItsMaximum_IsLessGraveBehindAWorkingRcd(double ms, string levels) =>
        Assert.Equal(levels, Levels(Plain, In(2025, new() { Zs = new(2), MaxZs = 1.37, RcdMs = new(ms) })));

    [Fact]
    public void SheetsOwnMaximum_GoesFirst() => Assert.Equal(
        "", Levels(Plain, In(2025, new() { Zs = new(80), MaxZs = 1667, Device = BreakerKind.B, DeviceAmps = 32 })));

    [Fact]
    public void Zs_WithNothingToJudgeItBy_SaysSo() => Assert.Equal("Note", Levels(Plain, In(2025, new() { Zs = new(9) })));

    [Theory]
    [InlineData(null, 300, 40, "")]
    [InlineData(null, 301, 41, "Warning Warning")]
    [InlineData("A S", 500, 150, "")]
    [InlineData("S", 501, 151, "Warning Warning")]
    public void RcdTimes_FollowItsType(string? type, double once, double fiveTimes, string levels) => Assert.Equal(
        levels, Levels(Plain, In(2025, new() { RcdType = type, RcdMs = new(once), RcdMsAtFiveTimes = new(fiveTimes) })));

    [Theory]
    [InlineData("C1", "Critical")]
    [InlineData("C2", "Warning")]
    [InlineData("FI", "Warning")]
    [InlineData("C3", "Note")]
    public void Observation_HasTheLevelOfItsCode(string code, string level) =>
        Assert.Equal(level, Levels(Plain, In(2025, new() { Observations = [new(Enum.Parse<ObservationCode>(code), "")] })));

    [Fact]
    public void Defect_StandsUntilThatCheckIsMadeAgain_InWhicheverOrderTheyCome()
    {
        Inspection bad = In(2023, new() { Zs = new(2), MaxZs = 1.37, Observations = [new(ObservationCode.C2, "Loose")] });
        Inspection other = In(2024, new() { Insulation = [new(null, new(200))], NotTested = [Check.Zs] });
        Inspection retest = In(2025, new() { Zs = new(0.4), Observations = [] });

        Assert.Equal("Critical Warning Note", Levels(Plain, other, bad));
        Assert.Equal("", Levels(Plain, retest, bad, other));
        Assert.Equal("Critical Warning", Levels(Plain, bad, In(2024, new() { Zs = new(2) })));
    }

    [Theory]
    [InlineData(0.4, 0.7, "Warning")]
    [InlineData(0.4, 0.69, "")]
    [InlineData(1.0, 1.45, "")]
    public void Zs_ThatRisesByHalfAndByAThirdOfAnOhm_IsAWarning(double before, double now, string level) => Assert.Equal(
        level, Levels(Plain, In(2020, new() { Zs = new(before), MaxZs = 7 }), In(2025, new() { Zs = new(now), MaxZs = 7 })));

    [Fact]
    public void RiseOfZs_IsNotClosedByARetestThatConfirmsIt()
    {
        Inspection risen = In(2025, new() { Zs = new(1.9), MaxZs = 7 });
        Assert.Equal(
            "Warning", Levels(Plain, In(2020, new() { Zs = new(0.4) }), risen, risen with { Time = risen.Time.AddDays(7) }));
    }

    // A tenth in five years: from 9 MΩ the limit is 4.8 years away, and from 11 MΩ 5.2.
    [Theory]
    [InlineData(9, null, "Warning")]
    [InlineData(11, null, "")]
    [InlineData(9, 2026, "")]
    public void Insulation_ThatWillReachItsLimitBeforeTheNextTest_IsAWarning(double now, int? due, string level) => Assert.Equal(
        level,
        Levels(
            Plain,
            In(2020, new() { Insulation = [new(null, new(10 * now))] }),
            In(2025, new() { Insulation = [new(null, new(now))] }) with { NextDue = due is null ? null : new(due.Value, 3, 1) }));

    [Theory]
    [InlineData("Sockets.", "sockets", true, true)]
    [InlineData("DB 01", "db1", true, true)]
    [InlineData("Küche", "Kuche", true, true)]
    [InlineData("Sokcets", "Sockets", false, true)]
    [InlineData("Socket", "Sockets", false, true)]
    [InlineData("Flat 1", "Flat 7", false, false)]
    [InlineData("Flat 1.1", "Flat 11", false, false)]
    [InlineData("Block A", "Block B", false, false)]
    [InlineData("Hob", "Hub", false, false)]
    public void Names_AreAlikeOrNear_OnlyIfTheirNumbersAgree(string one, string other, bool alike, bool near) => Assert.Equal(
        (alike, near), (NearNames.Key(one) == NearNames.Key(other), NearNames.Nearest(one, [other]) is not null));

    private static Inspection In(int year, CircuitResults results) => new(new(year, 3, 1, 0, 0, 0, TimeSpan.Zero), results);

    private static string Levels(InspectionCriteria criteria, params Inspection[] inspections) =>
        string.Join(' ', Defects.Of(inspections, criteria).Select(defect => defect.Level));
}
