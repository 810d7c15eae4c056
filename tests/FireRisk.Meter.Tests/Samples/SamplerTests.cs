using System.Text.Json;
using FireRisk.Meter.Samples;

namespace FireRisk.Meter.Tests.Samples;

public sealed class SamplerTests
{
    private const long BootMs = 1_750_000_003_000;

    private readonly Sampler _sampler = new();
    private readonly List<JsonElement> _sent = [];
    private long _uptimeMs;

    [Theory]
    [InlineData(230, 4)]
    [InlineData(120, 2)]
    [InlineData(253, 0.6)]
    public void ASupplyThatOnlyWavers_GivesOneSampleOnEachTenSecondsOfTheClock(double volts, double swing)
    {
        Feed(Enumerable.Range(0, 600).Select(second => volts + (swing * Math.Sin(second))));

        Assert.Equal(61, _sent.Count);
        Assert.All(_sent.Skip(1), sample => Assert.Equal(0, sample.GetProperty("timeMs").GetInt64() % 10_000));
    }

    [Theory]
    [InlineData(230, 280)]
    [InlineData(264, 266)]
    [InlineData(120, 150)]
    public void AnOvervoltageOfSixSeconds_IsSentWhole_WheneverItBegins(double usual, double high)
    {
        for (int offset = 0; offset < 10; offset++)
        {
            Feed(Enumerable.Repeat(usual, 25));
            _sent.Clear();

            Feed([.. Enumerable.Repeat(high, 6), .. Enumerable.Repeat(usual, 10)]);

            Assert.Equal(6, _sent.Count(sample => Volts(sample) == high));
            Assert.Equal(usual, Volts(_sent.SkipWhile(sample => Volts(sample) != high).ElementAt(6)));
        }
    }

    [Fact]
    public void WithNoLink_AnOvervoltageOutlastsHoursOfSamplesAndDips_AndKeepsItsTime()
    {
        IEnumerable<double> dips = Enumerable.Range(0, 7200).Select(second => second % 600 == 0 ? 180.0 : 230);
        Feed([.. Enumerable.Repeat(230.0, 20), .. Enumerable.Repeat(275.0, 7), .. dips], linked: false);

        Feed([230]);

        Assert.InRange(_sent.Count, 7, Sampler.Capacity);
        long[] times = [.. _sent.Where(sample => Volts(sample) == 275).Select(sample => sample.GetProperty("timeMs").GetInt64())];
        Assert.Equal(Enumerable.Range(21, 7).Select(second => BootMs + (1000L * second)), times);
    }

    [Theory]
    [InlineData(60, 7)]
    [InlineData(300, 0)]
    public void AnEventThatWasSentShortlyBeforeTheLinkFell_IsSentAgainUnchanged(int linkLasted, int again)
    {
        Feed([.. Enumerable.Repeat(230.0, 20), .. Enumerable.Repeat(275.0, 7), .. Enumerable.Repeat(230.0, linkLasted)]);
        Feed(Enumerable.Repeat(230.0, 3600), linked: false);

        _sampler.Reconnected();
        Feed([230]);

        string[] high = [.. _sent.Where(sample => Volts(sample) == 275).Select(sample => sample.GetRawText())];
        Assert.Equal((7 + again, 7), (high.Length, high.Distinct().Count()));
    }

    [Fact]
    public void WithNoClock_OldSamplesAreNotPassedOffAsNew()
    {
        Feed(Enumerable.Repeat(230.0, 100), linked: false, hasClock: false);

        Feed([230], hasClock: false);

        Assert.False(Assert.Single(_sent).TryGetProperty("timeMs", out _));
    }

    private static double Volts(JsonElement sample) => sample.GetProperty("milliVolts").GetInt32() / 1e3;

    private void Feed(IEnumerable<double> seconds, bool linked = true, bool hasClock = true)
    {
        foreach (double volts in seconds)
        {
            _uptimeMs += 1000;
            var moment = new Moment(1);
            moment.SetVolts(0, 0, volts);
            _sampler.Add(moment, _uptimeMs, hasClock ? BootMs + _uptimeMs : 0);
            while (linked && _sampler.TakeMessage(_uptimeMs) is { } message)
            {
                _sent.Add(JsonSerializer.Deserialize<JsonElement>(message));
            }
        }
    }
}
