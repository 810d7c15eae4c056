using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Storage;
using FireRisk.Meter.Tests.Outbox;
using FireRisk.Meter.Tests.Uplink;
using FireRisk.Protocol;
using FireRisk.Simulator.Meters;
using FireRisk.Simulator.Storage;

namespace FireRisk.Meter.Tests.Storage;

public class StoreTests
{
    private readonly MemoryFlash _flash = new();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(4)]
    public void Calibration_PowerCutAtAnyByte_LeavesTheOldOrTheNewWhole(int earlier)
    {
        var store = new CalibrationStore(_flash);
        for (int id = 1; id <= earlier; id++)
        {
            store.Save(Numbered(id));
        }

        for (int steps = 0; ; steps++)
        {
            MemoryFlash flash = _flash.Copy();
            flash.StepsUntilPowerCut = steps;
            bool cut = Record.Exception(() => new CalibrationStore(flash).Save(Numbered(9))) is IOException;

            var restarted = new CalibrationStore(flash.Copy());
            Assert.Equal(CalibrationStore.Encode(cut ? store.Current : Numbered(9)), CalibrationStore.Encode(restarted.Current));
            restarted.RollBack();
            Assert.Equal(cut ? Math.Max(earlier - 1, 0) : earlier, restarted.Current.Id);
            if (!cut)
            {
                Assert.True(steps > 300);
                break;
            }
        }
    }

    [Fact]
    public void Calibration_SavedAfterARollBack_IsInForceWithTheRightOneBehindIt()
    {
        var store = new CalibrationStore(_flash);
        Array.ForEach([1, 2, 3, 4], id => store.Save(Numbered(id)));
        store.RollBack();
        store.Save(Numbered(5));

        Assert.Equal(5.5, new CalibrationStore(_flash).Current.Apply(Channel.Loop, 1), 12);
        store.RollBack();
        Assert.Equal(3, store.Current.Id);
    }

    [Fact]
    public void Calibration_CutOrPadded_IsRefused()
    {
        byte[] whole = CalibrationStore.Encode(Numbered(1));

        Assert.All(
            Enumerable.Range(0, whole.Length), n => Assert.Throws<ArgumentException>(() => CalibrationStore.Decode(whole[..n])));
        Assert.Throws<ArgumentException>(() => CalibrationStore.Decode([.. whole, 0]));
    }

    [Fact]
    public void Calibration_FromFirmwareWithFewerChannels_LeavesTheOthersNominal()
    {
        const int BytesInAChannel = 33;
        new AtomicFile(_flash, "calibration", 1).Save(CalibrationStore.Encode(Numbered(2))[..^(2 * BytesInAChannel)]);

        var store = new CalibrationStore(_flash);

        Assert.Equal((2, null), (store.Current.Id, store.Fault));
        Assert.Equal((2.2, 1), (store.Current.Apply(Channel.MainsVoltage, 1), store.Current.Apply(Channel.Loop, 1)));
    }

    [Theory]
    [InlineData("calibration", "the calibration file cannot be used")]
    [InlineData("settings", null)]
    [InlineData("baseline", null)]
    [InlineData("dropped", null)]
    public void WholeFile_ThatMakesNoSense_NeverStopsTheMeterStarting(string name, string? fault)
    {
        var random = new Random(1);
        foreach (int length in new[] { 0, 3, 19, 21, 400 })
        {
            var content = new byte[length];
            random.NextBytes(content);
            new AtomicFile(_flash, name, 1).Save(content);
            var status = new MeterStatus();

            new MainLoop(new Rig().Board, _flash, new ScriptedNetwork(), new UnpluggedLine(), 1).Describe(status);

            Assert.True(fault is null || status.Fault == fault, status.Fault);
        }
    }

    // Written by version 0.1.0's own classes, with a power cut in the middle of the second reading.
    [Fact]
    public void Flash_OfTheFirstRelease_IsReadWhole()
    {
        foreach (string[] file in File.ReadLines(Repository.PathOf("tests/reference/flash-0.1.0.txt")).Select(l => l.Split(' ')))
        {
            _flash.Write(file[0], Convert.FromBase64String(file[1]));
        }

        var meter = new MainLoop(new Rig().Board, _flash, new ScriptedNetwork(), new UnpluggedLine(), 9);

        Assert.Equal(("m1", 600), (meter.Settings.Current.MeterId, meter.Settings.Current.LoopIntervalSeconds));
        Assert.Equal(1.25, meter.Calibrations.Current.Apply(Channel.Loop, 1));
        Assert.Equal((0.5, true), (meter.Instrument.Warning.BaselineOhm, meter.Instrument.Warning.IsOn));
        Assert.Equal(
            [(7, 451_200, "main"), (8, 1_000_000, "ring"), (8, 5, "main")],
            meter.Outbox.Drain().Select(r => (r.Boot, new[] { r.MicroOhm, r.R60KiloOhm, r.OverloadMs }.Max(), r.Circuit)));
        Assert.Equal((0, 0), (meter.Outbox.Count, meter.Outbox.Dropped));
    }

    [Fact]
    public void NewerFormat_IsAFaultAndIsNotGuessedAt()
    {
        new AtomicFile(_flash, "calibration", 2).Save(CalibrationStore.Encode(Numbered(1)));

        var store = new CalibrationStore(_flash);
        Assert.Equal((0, "the calibration file was written by newer firmware"), (store.Current.Id, store.Fault));
    }

    [Fact]
    public void Settings_SurviveARestart()
    {
        var settings = new MeterSettings
        {
            MeterId = "flat-1",
            Circuit = "Кухня",
            WifiName = "Дом \"5\"",
            WifiPassword = "a\\b*c",
            BrokerHost = "host.example",
            BrokerPort = 8883,
            BrokerPassword = "secret",
            UseTls = true,
            CaCertificate = "A\nB\n",
            TimeServer = "router.lan",
            RatedMilliAmps = 25_000,
            LoopIntervalSeconds = 900,
        };
        new SettingsStore(_flash).Save(settings);

        Assert.Equivalent(settings, new SettingsStore(_flash).Current, strict: true);
    }

    [Fact]
    public void Settings_ThatWouldNotLoadAgain_AreNotSaved()
    {
        Assert.Throws<ArgumentException>(() => new SettingsStore(_flash).Save(new MeterSettings { MeterId = "a/b" }));
        Assert.Empty(_flash.List());
    }

    private static Calibration Numbered(int id) => new(
        id, 1000L * id, 2000L * id, [.. Enumerable.Repeat(new Curve([1, 2], [1.1 * id, 2.3 * id]), Calibration.ChannelCount)]);
}
