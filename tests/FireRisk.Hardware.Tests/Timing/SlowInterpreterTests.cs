using FireRisk.Protocol;
using Xunit.Abstractions;

namespace FireRisk.Hardware.Tests.Timing;

/// <summary>The real firmware, on a clock that its own IL instructions drive. On an ESP32 each should take 2 to 6 µs.</summary>
public sealed class SlowInterpreterTests(ITestOutputHelper log)
{
    private const double Microseconds = 10;

    public static TheoryData<string> Boards => ["analyser", "ipem", "circuitsetup"];

    [Fact]
    public void Counting_GivesWhatALoopsListingShows() => Run(CountALoop);

    [Theory]
    [MemberData(nameof(Boards))]
    public void Backlog_IsThinnedAndSent_WhileReadingsMeetTheirTargets(string board) =>
        Run(BoardScenarios.Backlog, board, Microseconds);

    [Theory]
    [MemberData(nameof(Boards))]
    public void Laptop_IsAnsweredInTime(string board) => Run(BoardScenarios.Commissioning, board, Microseconds);

    [Theory]
    [MemberData(nameof(Boards))]
    public void Slower_GivesGoodReadingsOrSaysThatItIsTooSlow(string board)
    {
        double[] speeds = [20, 30, 45, 60, 80, 100, 150, 300];

        string[] results = [.. speeds.Select(microseconds => Run(BoardScenarios.ReadingOrFault, board, microseconds))];

        Assert.All(results, result => Assert.Matches("^passive loop within|too slow", result));
        Assert.Contains("too slow", results[^1]);
    }

    [Theory]
    [InlineData(Microseconds, 0.05, 480)]
    [InlineData(2, 0.45, 96)]
    public void ActiveLoop_MeetsItsTargetsWithinItsBudget(double microseconds, double ohm, int hours) =>
        Run(AnalyserScenarios.HourlyLoops, microseconds, ohm, hours);

    [Theory]
    [InlineData(0.05e6)]
    [InlineData(200e6)]
    public void Insulation_IsWithinThreePercent_WhileTheLinkFalls(double ohm) =>
        Run(AnalyserScenarios.InsulationAmidABacklog, Microseconds, ohm);

    [Fact]
    public void Insulation_IsSampledOnTime() => Run(AnalyserScenarios.SampleTime, Microseconds);

    [Fact]
    public void PausedUplink_StillTakesStop() => Run(AnalyserScenarios.StopOverTheNetwork, Microseconds);

    [Fact]
    public void Stalls_NeverMeetAPulseOrATest() => Run(AnalyserScenarios.FlappingLink, Microseconds);

    [Fact]
    public void NoTime_IsNamed_AndALocalServerMendsIt() => Run(ClockScenarios.NoTime_IsNamed_AndALocalServerMendsIt);

    [Fact]
    public void LastKnownTime_Connects_ButDatesNoReading() => Run(ClockScenarios.LastKnownTime_Connects_ButDatesNoReading);

    [Fact]
    public void RenewedCertificate_IsNamed_AndTheLaptopsTimeMendsIt() =>
        Run(ClockScenarios.RenewedCertificate_IsNamed_AndTheLaptopsTimeMendsIt);

    // Each letter takes a turn of Topics.IsMeterId's loop: two calls into mscorlib, and about twenty other instructions.
    private static string CountALoop()
    {
        long Count(string id)
        {
            Instructions.Take();
            Topics.IsMeterId(id);
            return Instructions.Take();
        }

        long turn = Count("aa") - Count("a");
        Assert.InRange(turn, 45, 55);
        Assert.Equal(Count("a") + (9 * turn), Count("aaaaaaaaaa"));
        return $"{turn} a turn";
    }

    private string Run(Delegate scenario, params object[] arguments)
    {
        string figures = (string)CountedFirmware.Run(scenario, arguments)!;
        log.WriteLine($"{string.Join(", ", arguments)}: {figures}");
        return figures;
    }
}
