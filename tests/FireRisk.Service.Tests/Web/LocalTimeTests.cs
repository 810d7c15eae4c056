using FireRisk.Service.Words;

namespace FireRisk.Service.Tests.Web;

public class LocalTimeTests
{
    private static readonly DateTimeOffset Now = new(2026, 3, 2, 20, 30, 0, TimeSpan.Zero);

    [Fact]
    public void Date_EastOfGreenwich_IsAlreadyTomorrow() =>
        Assert.Equal("3 March 2026", new LocalTime(LocalTime.FindZone("Asia/Tokyo")!, Now).Date(Now));

    [Fact]
    public void At_InSummer_UsesTheSummerOffset() => Assert.Equal(
        new DateTimeOffset(2026, 7, 1, 10, 0, 0, TimeSpan.Zero),
        new LocalTime(LocalTime.FindZone("Europe/Berlin")!, Now).At(new DateTime(2026, 7, 1, 12, 0, 0)));

    [Theory]
    [InlineData("Mars/Olympus")]
    [InlineData("../zoneinfo/UTC")]
    [InlineData("Europe")]
    [InlineData("")]
    public void FindZone_NoSuchZone_IsNull(string id) => Assert.Null(LocalTime.FindZone(id));
}
