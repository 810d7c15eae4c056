using FireRisk.Risk.Contacts;
using FireRisk.Testing.Histories;

namespace FireRisk.Risk.Tests.Contacts;

public class SavedStateTests
{
    private static readonly ContactSettings Settings = new();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void Restore_AfterEveryReading_EqualsAnUnbrokenRun(int seed)
    {
        var draws = new Draws(seed);
        ContactDetector unbroken = new(Settings), restored = new(Settings);
        MadeUpCircuit circuit =
            MadeUpCircuit.Any(seed) with { IntervalHours = 3, StepsDownPerYear = 4, Fault = JointFault.Any(seed) };
        foreach (MadeUpReading row in circuit.Readings(400))
        {
            var reading =
                new ContactReading(row.Time, row.Ohm, row.Day is > 300 and < 320 ? null : row.Celsius, (long)row.Day / 130);
            if (draws.Chance(0.001))
            {
                unbroken.RecordRepair(row.Time);
                restored.RecordRepair(row.Time);
            }

            restored = ContactDetector.Restore(restored.Save(), Settings);
            Assert.Equal(unbroken.Add(reading), restored.Add(reading));
            Assert.Equal(unbroken.Status, restored.Status);
        }
    }

    [Fact]
    public void Restore_RefusesANewerOrDamagedState()
    {
        byte[] saved = new Watch(new MadeUpCircuit(1)).Until(20).Detector.Save();
        string Refusal(byte[] bytes) =>
            Assert.Throws<InvalidDataException>(() => ContactDetector.Restore(bytes, Settings)).Message;

        Assert.Contains("newer", Refusal([3, .. saved[1..]]));
        byte[][] damaged = [[], saved[..^1], [.. saved, 0], [.. saved[..99], (byte)~saved[99], .. saved[100..]]];
        Assert.All(damaged, bytes => Assert.Contains("damaged", Refusal(bytes)));
    }

    [Fact]
    public void Add_NeedsNoMoreMemoryAsHistoryGrows()
    {
        ContactReading[] history =
            [.. new MadeUpCircuit(1).Readings(200).Select(r => new ContactReading(r.Time, r.Ohm, r.Celsius))];
        ContactDetector detector = new(Settings), warmUp = new(Settings);
        Array.ForEach(history, reading => warmUp.Add(reading));

        long before = GC.GetAllocatedBytesForCurrentThread();
        foreach (ContactReading reading in history)
        {
            detector.Add(reading);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, history.Length);
        Assert.Equal(new ContactDetector(Settings).Save().Length, detector.Save().Length);
    }

    [Fact]
    public void Add_OfAnyTimesAndValues_KeepsTheStatusFinite()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var draws = new Draws(seed);
            var detector = new ContactDetector(Settings);
            (double day, double ohm, long calibration) = (0, 0.5, 0);
            for (int i = 0; i < 300; i++)
            {
                day += draws.Chance(0.3) ? 0 : draws.LogBetween(1e-7, seed % 2 == 0 ? 1 : 1000) * (draws.Chance(0.1) ? -1 : 1);
                ohm = draws.Chance(0.9) ? ohm : draws.Chance(0.2) ? 0 : draws.LogBetween(1e-6, ContactReading.MostOhm);
                calibration += draws.Chance(0.02) ? 1 : 0;
                double? celsius = draws.Chance(0.2) ? double.NaN : draws.Between(-100, 200);
                detector.Add(new ContactReading(MadeUpCircuit.Start.AddDays(day), ohm, celsius, calibration));
                if (draws.Chance(0.01))
                {
                    detector.RecordRepair(MadeUpCircuit.Start.AddDays(day));
                }

                ContactStatus s = detector.Status;
                double sum =
                    s.BaselineOhm + s.ExcessOhm + s.ExcessUncertaintyOhm + s.SmallestDetectableOhm + (s.DaysToLimit ?? 0);
                Assert.True(double.IsFinite(sum), $"Seed {seed}, reading {i}: {s}");
            }
        }
    }
}
