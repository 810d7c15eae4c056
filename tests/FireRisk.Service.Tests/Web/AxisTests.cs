using CsCheck;
using FireRisk.Service.Words;
using FireRisk.Web.Charts;

namespace FireRisk.Service.Tests.Web;

public class AxisTests
{
    private const string Seed = "0000000000aa";
    private static readonly DateTimeOffset Start = new(2026, 1, 20, 22, 0, 0, TimeSpan.Zero);
    private static readonly LocalTime Berlin = new(LocalTime.FindZone("Europe/Berlin")!, Start);

    [Fact]
    public void Linear_LabelsRoundNumbers() =>
        Assert.Equal(["440", "460", "480", "500", "520", "540"], Axis.Linear(447, 531).Ticks.Select(tick => tick.Label));

    [Fact]
    public void Logarithmic_PutsTheGeometricMeanHalfWay() => Assert.Equal(0.5, Axis.Logarithmic(0.3, 700).Share(10), 12);

    [Fact]
    public void Linear_AnyRange_HoldsItWithDistinctLabels() => Gen.Select(Gen.Double[0, 5000], Gen.Double[0, 5000]).Sample(
        (min, span) =>
        {
            var axis = Axis.Linear(min, min + span);
            Assert.InRange(axis.Share(min), -1e-9, 1 + 1e-9);
            Assert.InRange(axis.Share(min + span), -1e-9, 1 + 1e-9);
            Assert.InRange(axis.Ticks.DistinctBy(tick => tick.Label).Count(), Math.Max(2, axis.Ticks.Count), 8);
        },
        seed: Seed);

    [Fact]
    public void Dates_FallOnLocalMidnight()
    {
        Tick first = Axis.Dates(Start, Start.AddMonths(6), Berlin).Ticks[0];

        Assert.Equal(new Tick(Axis.ValueOf(new DateTimeOffset(2026, 1, 31, 23, 0, 0, TimeSpan.Zero)), "Feb 2026"), first);
    }

    [Fact]
    public void Dates_FromAnInstantToDecades_HaveAHandfulOfTicks()
    {
        for (double hours = 0.01; hours < 500_000; hours *= 1.1)
        {
            Assert.InRange(Axis.Dates(Start, Start.AddHours(hours), Berlin).Ticks.Count, 2, 8);
        }
    }
}
