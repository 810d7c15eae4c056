using FireRisk.Protocol;
using FireRisk.Risk.Contacts;
using FireRisk.Service.Alerts;
using FireRisk.Service.Editing;
using FireRisk.Service.Hazards;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;

namespace FireRisk.Service.Tests.Editing;

/// <summary>
/// A loop of 0.45 Ω whose meter is replaced on day 70 of 100. A calibrated meter is within 2 %, and any other within 15 %.
/// </summary>
public sealed class ReplacementTests : IAsyncLifetime
{
    private const int Days = 100;
    private const int DayOfChange = 70;

    private static readonly Pair[] Pairs =
    [
        new(0.98, 1, 1.02, 1), new(1.02, 1, 0.98, 2), new(0.86, 0, 1.14, 0), new(1.14, 0, 0.86, 0),
        new(1, 0, 1.06, 0), new(0.87, 0, 1, 3), new(1, 3, 0.87, 0),
    ];

    private TestHost _host = null!;

    public async Task InitializeAsync() => _host = await TestHost.StartAsync();

    public async Task DisposeAsync() => await _host.DisposeAsync();

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void OfASoundLoop_RaisesNothing(int daysWithout) => Assert.All(Pairs, pair =>
    {
        (ContactStatus status, IReadOnlyList<Alert> alerts) = Replace(pair, _ => 0, daysWithout);
        Assert.Empty(alerts);
        Assert.Equal(ContactState.Healthy, status.State);
    });

    // 1 mΩ a day from day 40 is 60 mΩ at the end, which a meter shows in proportion to its gain.
    [Fact]
    public void OfAGrowingJoint_KeepsItsAlert_AndGoesOnCounting() => Assert.All(Pairs, pair =>
    {
        (ContactStatus status, IReadOnlyList<Alert> alerts) = Replace(pair, day => 0.001 * Math.Max(0, day - 40), 0);
        Assert.Null(Assert.Single(alerts).Resolved);
        Assert.InRange(status.ExcessOhm, 0.045, 0.075);
    });

    [Fact]
    public void AJointThatBeginsWithTheNewMeter_IsFound() => Assert.All(Pairs, pair =>
    {
        (ContactStatus status, IReadOnlyList<Alert> alerts) = Replace(pair, day => 0.002 * Math.Max(0, day - DayOfChange), 0);
        Assert.Null(Assert.Single(alerts).Resolved);
        Assert.InRange(status.ExcessOhm, 0.045, 0.075);
    });

    [Theory]
    [InlineData(0.08, 1)]
    [InlineData(0.4, 0)]
    public void GrowthWhileNoMeterWasThere_BeyondWhatMetersCanDiffer_IsFound(double ohm, long calibration)
    {
        (_, IReadOnlyList<Alert> alerts) = Replace(
            new(1, calibration, 1, calibration), day => day > DayOfChange + 5 ? ohm : 0, 10);

        Assert.Null(Assert.Single(alerts).Resolved);
    }

    // Calibrated meters differ by 24 mΩ at most on this loop of 0.45 Ω.
    [Theory]
    [InlineData(0.01, false)]
    [InlineData(0.1, true)]
    public void StepDuringTheSwap_ThatMayBeAJoint_IsSaidToBeUnwatched(double ohm, bool isSaid)
    {
        Replace(new(1, 0, 1, 0), day => day > DayOfChange ? ohm : 0, 0);

        string notWatched = _host.Get<Portfolio.PortfolioQueries>().Board("new-old-0")!.NotWatched;
        Assert.Equal(isSaid, System.Text.RegularExpressions.Regex.IsMatch(notWatched, @"a rise of about (9\d|10\d) mΩ"));
        Assert.Equal(isSaid, notWatched.Contains("meter was changed"));
    }

    /// <returns>The loop at the end, and every alert about a joint that there has been.</returns>
    private (ContactStatus, IReadOnlyList<Alert>) Replace(Pair pair, Func<double, double> excessOhm, int daysWithout)
    {
        string old = $"old-{Array.IndexOf(Pairs, pair) + 1}";
        string successor = $"new-{old}";
        MeterFitting fitting = _host.Get<MeterFitting>();
        List<Reading> loop = Sample.History(_host.Now, Days, excessOhm);
        fitting.Add(Visitor.Demo, old, new BoardAddress(old, "Flat"));
        _host.Deliver(old, AsMeasured(loop[..(DayOfChange * 12)], pair.OldGain, pair.OldCalibration));
        fitting.Replace(Visitor.Demo, old, successor);
        _host.Deliver(successor, AsMeasured(loop[((DayOfChange + daysWithout) * 12)..], pair.NewGain, pair.NewCalibration));

        var all = new AlertFilter { Board = _host.BoardOf(successor), Resolved = null };
        return (
            _host.Get<CircuitQueries>().Circuit(successor)!.Contact!,
            [.. _host.Get<AlertQueries>().List(all).Items.Where(alert => alert.Kind == AlertKind.ContactGrowth)]);
    }

    private static List<Reading> AsMeasured(List<Reading> readings, double gain, long calibration)
    {
        readings.ForEach(reading => (reading.MicroOhm, reading.Calibration) = ((long)(reading.MicroOhm * gain), calibration));
        return readings.OfBoot(1);
    }

    private sealed record Pair(double OldGain, long OldCalibration, double NewGain, long NewCalibration);
}
