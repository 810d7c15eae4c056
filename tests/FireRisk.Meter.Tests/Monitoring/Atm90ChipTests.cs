using FireRisk.Meter.Atm90;
using FireRisk.Meter.Monitoring;
using FireRisk.Simulator.Monitors;

namespace FireRisk.Meter.Tests.Monitoring;

public sealed class Atm90ChipTests
{
    private static readonly Atm90Pins Pins = new([0.2, 0.19, 0.18], [0.1, 0.05, 0.01, 0.001], [1, -0.5, 0.25]);

    [Fact]
    public void TheFake_HasTheDataSheetsChecksumsAtReset()
    {
        var link = new Atm90Link(new Bus(Atm90Kind.E36), 5);

        Assert.Equal((0x421C, 0x8EBE), (link.ReadUnchecked((Atm90Register)0x3B), link.ReadUnchecked((Atm90Register)0x6F)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EitherChip_IsRecognisedSetUpAndRead(bool is36)
    {
        var bus = new Bus(is36 ? Atm90Kind.E36 : Atm90Kind.E32);
        Atm90Chip chip =
            bus.Started(new Atm90Options { VoltageGain = 0x8000, Is60Hertz = true, Amplifiers = { [1] = 2, [2] = 4 } });

        Assert.Equal(is36, chip.IsAtm90E36);
        Assert.Equal((0x1087, 0b10_01_00), (bus.Fake[0x33], bus.Fake[0x34]));
        Assert.Equal([21660, 20577, 19494], Enumerable.Range(0, 3).Select(chip.ReadVoltage), (a, b) => Math.Abs(a - b) <= 1);
        Assert.Equal([8122, 8122, 3249], Enumerable.Range(0, 3).Select(chip.ReadCurrent), (a, b) => Math.Abs(a - b) <= 1);
        Assert.Equal([1000, -500, 250], Enumerable.Range(0, 3).Select(chip.ReadPowerFactor));
        Assert.True(chip.Confirm(bus.Ms));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AChipThatResets_IsNotBelieved_AndIsSetUpAgain(bool is36)
    {
        var bus = new Bus(is36 ? Atm90Kind.E36 : Atm90Kind.E32);
        Atm90Chip chip = bus.Started(new Atm90Options { VoltageGain = 0x4000 });

        bus.Fake.Reset();
        bus.Ms += 1000;

        Assert.False(chip.Confirm(bus.Ms));
        bus.Tend(chip, 2000);
        Assert.InRange(chip.ReadVoltage(0), 10829, 10830);
        Assert.True(chip.Confirm(bus.Ms));
        Assert.False(chip.IsFaulty);
    }

    [Fact]
    public void AnAtm90E36_WithACorruptedStartRegister_IsStillRecovered()
    {
        var bus = new Bus(Atm90Kind.E36);
        bus.Fake[0x30] = 0x8764;

        Assert.True(bus.Started(new Atm90Options { VoltageGain = 0x8000 }).IsAtm90E36);
    }

    [Fact]
    public void BitErrorsOnTheWire_NeverReachAConfirmedValue()
    {
        var bus = new Bus(Atm90Kind.E32);
        Atm90Chip chip = bus.Started(new Atm90Options { VoltageGain = 0x8000 });
        int truth = chip.ReadVoltage(0), words = 0, confirmed = 0;

        bus.Fake.Wire = word => ++words % 7 == 0 ? word ^ (1 << (words % 16)) : word;
        for (int poll = 0; poll < 500; poll++)
        {
            int value = chip.ReadVoltage(0);
            confirmed += chip.Confirm(bus.Ms) ? 1 : 0;
            Assert.Equal(truth, value);
        }

        Assert.Equal(500, confirmed);
    }

    [Theory]
    [InlineData(0x0000)]
    [InlineData(0xFFFF)]
    public void ADataLineThatIsStuck_IsAFault(int word)
    {
        var bus = new Bus(Atm90Kind.E32);
        Atm90Chip chip = bus.Started(new Atm90Options { VoltageGain = 0x8000 });

        bus.Fake.Wire = _ => word;

        Assert.False(chip.Confirm(bus.Ms));
        bus.Tend(chip, 5000);
        Assert.True(chip.IsFaulty);
        Assert.False(chip.IsReady);
    }

    [Theory]
    [InlineData(new int[0], null, null)]
    [InlineData(new[] { 5 }, null, "ipem")]
    [InlineData(new[] { 5, 4 }, null, "circuitsetup")]
    [InlineData(new[] { 5, 4 }, "ipem", "circuitsetup")]
    [InlineData(new[] { 5 }, "circuitsetup", "circuitsetup")]
    [InlineData(new int[0], "ipem", "ipem")]
    public void TheBoard_IsKnownByItsChips_OrElseByItsSettings(int[] answering, string? configured, string? found)
    {
        var bus = new Bus(Atm90Kind.E32) { Answering = answering };

        Assert.Equal(found, BoardModel.Recognise(bus, configured)?.Name);

        // GPIO 4 is the analyser's watchdog.
        Assert.Equal(answering.Length > 0, bus.Selected.Contains(4));
    }

    private sealed class Bus : IAtm90Bus
    {
        public Bus(Atm90Kind kind) => Fake = new FakeAtm90(kind, () => Ms / 1000.0, () => Pins);

        public FakeAtm90 Fake { get; }

        public long Ms { get; set; }

        public int[] Answering { get; init; } = [5];

        public HashSet<int> Selected { get; } = [];

        public void Exchange(int selectPin, byte[] send, byte[] receive)
        {
            Selected.Add(selectPin);
            Array.Clear(receive);
            if (Answering.Contains(selectPin))
            {
                Fake.Exchange(send, receive);
            }
        }

        public Atm90Chip Started(Atm90Options options)
        {
            var chip = new Atm90Chip(this, 5);
            chip.Restart(options);
            Tend(chip, 6000);
            Assert.True(chip.IsReady);
            return chip;
        }

        public void Tend(Atm90Chip chip, int forMs)
        {
            for (long end = Ms + forMs; Ms < end; Ms += 10)
            {
                chip.Tend(Ms);
            }
        }
    }
}
