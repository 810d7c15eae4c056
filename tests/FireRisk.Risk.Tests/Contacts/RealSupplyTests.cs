using FireRisk.Risk.Contacts;
using FireRisk.Risk.Samples;
using FireRisk.Testing.Histories;

namespace FireRisk.Risk.Tests.Contacts;

public class RealSupplyTests
{
    [Theory]
    [InlineData(0.3, 0.003, 24)]
    [InlineData(0.5, 0.01, 6)]
    [InlineData(1.1, 0.07, 2)]
    public void ASupplyThatSwingsByFivePerCent_RaisesNoAlert(double ohm, double noiseOhm, int readingsADay)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var detector = new ContactDetector(new ContactSettings());
            Assert.All(Supply(seed, ohm, noiseOhm, readingsADay, days: 500), reading => Assert.Null(detector.Add(reading)));
        }
    }

    [Theory]
    [InlineData(0.3, ContactState.Healthy)]
    [InlineData(1.1, ContactState.CannotResolve)]
    public void InItsFirstYear_ALoopResolvesNoLessThanItsSeasonMayHide(double ohm, ContactState state)
    {
        var detector = new ContactDetector(new ContactSettings());
        Supply(1, ohm, 0.003, 24, days: 200).ForEach(reading => detector.Add(reading));

        Assert.Equal(state, detector.Status.State);
        Assert.True(detector.Status.SmallestDetectableOhm >= 0.09 * ohm);
    }

    [Fact]
    public void AJumpOfThreeDeviations_AlertsWithinAWeek()
    {
        var detector = new ContactDetector(new ContactSettings());
        DateTimeOffset onset = MadeUpCircuit.Start.AddDays(90);
        ContactAlert alert = Supply(1, 1.1, 0.07, 2, days: 120)
            .Select(reading => detector.Add(reading.Time < onset ? reading : reading with { Ohm = reading.Ohm + 0.21 }))
            .OfType<ContactAlert>().First();

        Assert.InRange((alert.Time - onset).TotalDays, 0, 7);
    }

    [Fact]
    public void Wander_IsLearnedFromTheLoopItself()
    {
        Assert.Equal(0, LearnedWander(new MadeUpCircuit(3) { WanderOhm = 0 }));
        Assert.InRange(LearnedWander(new MadeUpCircuit(3) { WanderOhm = 0.02, WanderDays = 12 }), 0.013, 0.025);
    }

    // The worst case: the probe's warming would explain the whole of the joint.
    [Theory]
    [InlineData(20)]
    [InlineData(60)]
    public void AProbeThatTheFaultWarms_DoesNotHideIt(int daysToTheLimit)
    {
        foreach (Watch watch in Watch.Several(new MadeUpCircuit(0) { BaselineOhm = 0.6, Following = 0.55 }))
        {
            ContactReading Heated(ContactReading reading)
            {
                double share = Math.Max(0, (reading.Time - MadeUpCircuit.Start).TotalDays - 100) / daysToTheLimit;
                return reading with { Ohm = reading.Ohm + (0.078 * share), Celsius = reading.Celsius + (60 * share) };
            }

            watch.Until(100 + daysToTheLimit, Heated);
            Assert.InRange(watch.FirstAlertDay, 100, 100 + (0.75 * daysToTheLimit));
            Assert.InRange(watch.Status.ExcessOhm, 0.04, 0.1);
        }
    }

    [Theory]
    [InlineData(0.3, GrowthPattern.Intermittent)]
    [InlineData(-0.3, null)]
    public void SixJumpsInAFortnight_AreAJoint_UnlessAsManyGoDown(double everyOtherOhm, GrowthPattern? pattern)
    {
        ContactReading Jumping(ContactReading reading, int hour) => hour is >= 1000 and < 1330 && hour % 28 == 0
            ? reading with { Ohm = reading.Ohm + (hour % 56 == 0 ? 0.3 : Math.Min(0, everyOtherOhm)) }
            : reading;

        int hours = 0;
        Watch watch = new Watch(new MadeUpCircuit(1) { WildShare = 0 }).Until(60, reading => Jumping(reading, hours++));
        Assert.Equal(pattern, watch.Status.Pattern);
    }

    [Fact]
    public void AStateThatWasSavedByTheFirstRelease_CarriesOn()
    {
        byte[] saved = File.ReadAllBytes(Repository.PathOf("tests/FireRisk.Risk.Tests/Contacts/detector-0.1.0.bin"));
        var detector = ContactDetector.Restore(saved, new ContactSettings());

        Assert.Equal((ContactState.Healthy, 720), (detector.Status.State, detector.Status.Readings));
        Assert.Equal(0.5, detector.Status.BaselineOhm, 0.002);
        Assert.Contains(
            Enumerable.Range(720, 12), hour => detector.Add(new(MadeUpCircuit.Start.AddHours(hour), 0.6, 20)) is not null);
    }

    private static double LearnedWander(MadeUpCircuit circuit)
    {
        var wander = new Risk.Contacts.Tracking.LearnedWander();
        foreach (MadeUpReading reading in (circuit with { WildShare = 0, Following = 0 }).Readings(700))
        {
            // A steady rise is not wander.
            wander.Add(reading.Day, reading.Ohm + (0.001 * reading.Day), circuit.NoiseOhm * circuit.NoiseOhm, 0.002);
        }

        return wander.Ohm;
    }

    private static List<ContactReading> Supply(int seed, double ohm, double noiseOhm, int readingsADay, int days)
    {
        var draws = new Draws(seed);
        (double season, double weather) = (draws.Between(0, 2 * Math.PI), 0);
        List<ContactReading> readings = [];
        for (double day = 0; day < days; day += 1.0 / readingsADay)
        {
            weather = draws.Wander(weather, 0.008, 0.25 / readingsADay);
            double uncertainty = noiseOhm * draws.LogBetween(0.7, 1.4);
            double swing = 1 + weather + (0.05 * Math.Sin(season + (2 * Math.PI * day / 365.25)));
            long timeMs = MadeUpCircuit.Start.AddDays(day).ToUnixTimeMilliseconds();
            readings.Add(
                new ReducedLoop(timeMs, (ohm * swing) + (uncertainty * draws.Normal()), uncertainty, 30).ToContactReading());
        }

        return readings;
    }
}
