using FireRisk.Meter.Outbox;
using FireRisk.Meter.Runtime;
using FireRisk.Meter.Storage;
using FireRisk.Protocol;
using FireRisk.Simulator.Storage;
using static FireRisk.Meter.Tests.Outbox.SampleReadings;

namespace FireRisk.Meter.Tests.Outbox;

public class ReadingOutboxTests
{
    private readonly MemoryFlash _flash = new();

    [Fact]
    public void EveryKind_ComesBackWholeAfterARestart()
    {
        Reading[] readings =
            [LoopReading(), InsulationReading(), LoadReading(5), new() { MicroOhm = 1000, UptimeMs = 0, Passive = true }];
        var outbox = new ReadingOutbox(_flash, -long.MaxValue);
        Assert.All(readings, reading => Assert.True(outbox.Add(reading)));

        Assert.Equal(readings.Select(ReadingJson.Encode), new ReadingOutbox(_flash, 2).Drain().Select(ReadingJson.Encode));
        Assert.Empty(_flash.List());
    }

    [Fact]
    public void FourteenDaysAtTheDefaultRate_AreAllKeptAndWrittenOnce()
    {
        var outbox = new ReadingOutbox(_flash, Boot);
        for (int hour = 0; hour < 14 * 24; hour++)
        {
            // Six active loop readings, a passive one, the load, and an insulation test each day.
            Reading[] readings =
            [
                .. Enumerable.Range(0, 7).Select(_ => LoopReading()),
                LoadReading(),
                .. hour % 24 == 0 ? [InsulationReading()] : Array.Empty<Reading>(),
            ];
            Assert.All(readings, reading => Assert.True(outbox.Add(reading)));
        }

        Assert.Equal(_flash.List().Sum(name => _flash.Read(name)!.Length), _flash.BytesWritten);
        Assert.InRange(_flash.BlocksUsed, 1, 36);
        Assert.Equal(Enumerable.Range(0, 14 * 193), new ReadingOutbox(_flash, 2).Drain().Select(reading => (int)reading.Seq));
    }

    [Fact]
    public void Full_KeepsTestsExtremesAndTheLatestAndCountsTheRest()
    {
        const int Total = 12_000;
        var outbox = new ReadingOutbox(_flash, Boot);
        for (int i = 0; i < Total; i++)
        {
            Assert.True(outbox.Add(i switch
            {
                (>= 300 and < 500) or 7 or 5000 => InsulationReading(),
                21 => LoopReading(2_000_000),
                22 => LoopReading(100_000),
                23 => LoadReading(1_000_000),
                _ => LoopReading(450_000 + (i * 7919 % 1000)),
            }));
        }

        Assert.InRange(_flash.BlocksUsed, 40, ReadingOutbox.MaxSegments);
        var restarted = new ReadingOutbox(_flash, 2);
        List<Reading> kept = restarted.Drain();
        long[] seqs = [.. kept.Select(reading => reading.Seq)];

        Assert.Equal(202, kept.Count(reading => reading.Kind == ReadingKind.Insulation));
        Assert.Superset(new HashSet<long> { 21, 22, 23 }, seqs.ToHashSet());
        Assert.Equal(Enumerable.Range(Total - 1500, 1500).Select(seq => (long)seq), seqs[^1500..]);
        Assert.Equal(seqs.Order(), seqs);
        Assert.Equal(Total - kept.Count, outbox.Dropped);
        Assert.Equal(outbox.Dropped, new ReadingOutbox(_flash, 3).Dropped);
    }

    [Fact]
    public void FullOfInsulationTests_StillTakesTheNewest()
    {
        var outbox = new ReadingOutbox(_flash, Boot, maxSegments: 3);
        Assert.All(Enumerable.Range(0, 400), _ => Assert.True(outbox.Add(InsulationReading())));

        Assert.InRange(_flash.BlocksUsed, 1, 3);
        List<Reading> kept = outbox.Drain();
        Assert.Equal((399, 400), (kept[^1].Seq, kept.Count + outbox.Dropped));
    }

    [Fact]
    public void PowerCutAtAnyByte_LosesNothingThatWasStoredAndNotCountedAsDropped()
    {
        // Fill to the last reading before one that makes the outbox merge two files, and so write most.
        var filling = new ReadingOutbox(_flash, Boot, maxSegments: 2);
        MemoryFlash before = _flash.Copy();
        int stored = -1;
        for (; filling.Dropped == 0; stored++)
        {
            before = _flash.Copy();
            filling.Add(stored == 5 ? InsulationReading() : LoopReading());
        }

        for (int steps = 0; ; steps++)
        {
            MemoryFlash flash = before.Copy();
            flash.StepsUntilPowerCut = steps;
            bool added = new ReadingOutbox(flash, Boot - 1, maxSegments: 2).Add(LoopReading());

            MemoryFlash restored = flash.Copy();
            Assert.True(new ReadingOutbox(restored, 3, maxSegments: 3).Add(LoadReading()));
            var outbox = new ReadingOutbox(restored, 4);
            List<Reading> sent = outbox.Drain();
            long[] old = [.. sent.Where(reading => reading.Boot == Boot).Select(reading => reading.Seq)];

            Assert.Equal(stored, old.Length + outbox.Dropped);
            Assert.True(old.SequenceEqual(old.Distinct().Order()) && old.Contains(6));
            Assert.Equal(added ? 1 : 0, sent.Count(reading => reading.Boot == Boot - 1));
            Assert.Equal(3, sent[^1].Boot);
            if (added)
            {
                Assert.True(steps > 4000);
                break;
            }
        }
    }

    [Fact]
    public void AcksOutOfOrderOrUnknown_RemoveOnlyTheirOwnReading()
    {
        var outbox = new ReadingOutbox(_flash, Boot);
        Assert.All(Enumerable.Range(0, 3), _ => outbox.Add(LoopReading()));

        Assert.Equal([1, -1, -1], [outbox.Acknowledge(Boot, 1), outbox.Acknowledge(Boot, 1), outbox.Acknowledge(5, 0)]);
        Assert.Equal([0, 2], outbox.Drain().Select(reading => reading.Seq));
    }

    [Fact]
    public void DecayedByte_CostsOneReading()
    {
        var outbox = new ReadingOutbox(_flash, Boot);
        Assert.All(Enumerable.Range(0, 3), _ => outbox.Add(LoopReading()));
        byte[] file = _flash.Read(_flash.List()[0])!;
        file[file.Length / 2] ^= 4;
        _flash.Write(_flash.List()[0], file);

        Assert.Equal([0, 2], new ReadingOutbox(_flash, 2).Drain().Select(reading => reading.Seq));
    }

    [Fact]
    public void DeadFlash_IsAFaultAndReadingsStillGoOut()
    {
        var outbox = new ReadingOutbox(_flash, Boot);
        _flash.StepsUntilPowerCut = 0;

        Assert.False(outbox.Add(LoopReading()));
        Assert.Single(outbox.Drain());
        Assert.Contains("flash", outbox.Fault);
    }

    [Fact]
    public void NoMemory_IsNoFlashFault_AndTheReadingIsStoredLater()
    {
        var flash = new ShortOfMemory(_flash);
        var outbox = new ReadingOutbox(flash, Boot);
        flash.Share = 1;

        Assert.False(outbox.Add(LoopReading()));
        Assert.Equal(("the meter is short of memory", 1, 0), (outbox.Fault, outbox.Count, outbox.Dropped));

        flash.Share = 0;
        outbox.Tidy();
        Assert.Null(outbox.Fault);
        Assert.Single(new ReadingOutbox(_flash, 2).Drain());
    }

    // Memory runs out at random while readings come in, are thinned in slices, and are acknowledged.
    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0.02)]
    [InlineData(3, 0.1)]
    public void AnyInterleaving_SendsEachReadingOnceOrCountsIt(int seed, double shortShare)
    {
        var random = new Random(seed);
        var flash = new ShortOfMemory(_flash);
        long now = 0;
        var pace = new Pace(() => now += 20, null);
        var outbox = new ReadingOutbox(new PacedFlash(flash, pace), Boot, 3);
        List<long> sent = [];
        const int Total = 6000;
        for (int i = 0; i < Total; i++)
        {
            flash.Share = shortShare;
            outbox.Add(i % 100 == 0 ? InsulationReading() : LoopReading(450_000 + random.Next(1000)));
            pace.BeginSlice(now);
            outbox.Tidy();
            flash.Share = 0;
            if (random.Next(i / 500 % 2 == 0 ? 60 : 3) == 0 && outbox.Peek(random.Next(4)) is { } reading)
            {
                Assert.InRange(outbox.Acknowledge(Boot, reading.Seq), 0, 3);
                sent.Add(reading.Seq);
            }
        }

        outbox.Tidy();
        sent.AddRange(outbox.Drain().Select(reading => reading.Seq));

        Assert.Distinct(sent);
        Assert.Equal((Total, 0, null), (sent.Count + outbox.Dropped, outbox.Count, outbox.Fault));
        Assert.Equal(Total / 100, sent.Count(seq => seq % 100 == 0));
    }

    [Fact]
    public void Thinning_KeepsEachCircuitsExtremesAndAShareOfEach()
    {
        var outbox = new ReadingOutbox(_flash, Boot, maxSegments: 3);
        for (int i = 0; outbox.Dropped == 0; i++)
        {
            Reading reading = LoopReading(i == 41 ? 300_000 : 200_000 + (400_000 * (1 - (i % 2))));
            reading.Phase = 1 + (i % 2);
            outbox.Add(reading);
        }

        List<Reading> thinned = [.. outbox.Drain().Where(reading => reading.Seq < 160)];

        Assert.Contains(thinned, reading => reading.Seq == 41);
        Assert.InRange(thinned.Count(reading => reading.Phase == 1), 0.4 * thinned.Count, 0.6 * thinned.Count);
    }

    [Fact]
    public void NewerFormat_IsReportedAndLeftAlone()
    {
        _flash.Write("out2-0", [1, 2, 3]);

        Assert.Contains("newer firmware", new ReadingOutbox(_flash, Boot).Fault);
        Assert.Single(_flash.List());
    }

    /// <summary>nanoFramework's file calls allocate before they touch the flash.</summary>
    private sealed class ShortOfMemory(IFlash flash) : IFlash
    {
        private readonly Random _random = new(1);

        public double Share { get; set; }

        private IFlash Flash => _random.NextDouble() < Share ? throw new InsufficientMemoryException() : flash;

        public string[] List() => flash.List();

        public byte[] Read(string name) => Flash.Read(name);

        public void Write(string name, byte[] bytes) => Flash.Write(name, bytes);

        public void Append(string name, byte[] bytes) => Flash.Append(name, bytes);

        public void Delete(string name) => Flash.Delete(name);
    }
}
