using FireRisk.Service.Words;

namespace FireRisk.Service.Tests.Web;

public class FiguresTests
{
    [Theory]
    [InlineData(0.012345, "0.0123")]
    [InlineData(9.996, "10.0")]
    [InlineData(12345, "12,300")]
    [InlineData(-4.5, "−4.50")]
    [InlineData(0, "0")]
    [InlineData(double.NaN, "not known")]
    [InlineData(double.PositiveInfinity, "not known")]
    public void Number_KeepsThreeDigits(double value, string text) => Assert.Equal(text, Figures.Number(value));

    [Theory]
    [InlineData(3.14e-6, "3.1 × 10⁻⁶")]
    [InlineData(9.97e-13, "1.0 × 10⁻¹²")]
    [InlineData(0.0052495, "0.0052")]
    [InlineData(null, "not known")]
    public void Probability_UsesPowersOfTenWhenSmall(double? value, string text) =>
        Assert.Equal(text, Figures.Probability(value).Replace('\u00a0', ' '));

    [Theory]
    [InlineData(0.0, "under 1 %")]
    [InlineData(0.456, "46 %")]
    [InlineData(1.0, "over 99 %")]
    [InlineData(null, "not known")]
    public void Chance_IsNeverCertain(double? share, string text) =>
        Assert.Equal(text, Figures.Chance(share).Replace('\u00a0', ' '));
}
