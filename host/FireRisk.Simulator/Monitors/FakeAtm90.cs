namespace FireRisk.Simulator.Monitors;

internal enum Atm90Kind
{
    E32,
    E36,
}

/// <summary>
/// An ATM90E32AS or ATM90E36A at its SPI pins. Addresses and reset values are copied from the data sheets, not from the
/// driver. It is strict where they are silent: it throws at an address that it does not know.
/// </summary>
internal sealed class FakeAtm90
{
    // Not in the data sheets: what the boards' makers found by calibration.
    private const double CountsPerVolt = 108_300;
    private const double FullScaleVolts = 0.72;

    // A sine that is clipped hard is a square wave.
    private const double ClippedVolts = 1.1 * FullScaleVolts;
    private const double StartUpSeconds = 0.04;
    private const double FirstAverageSeconds = 0.64;

    private static readonly (int Start, int Checksum)[] Blocks = [(0x30, 0x3B), (0x40, 0x4D), (0x50, 0x57), (0x60, 0x6F)];

    private readonly Func<double> _seconds;
    private readonly Func<Atm90Pins> _pins;
    private readonly int[] _registers = new int[0x80];
    private double _resetAt;
    private double _changedAt;
    private int _lastData;

    public FakeAtm90(Atm90Kind kind, Func<double> seconds, Func<Atm90Pins> pins)
    {
        Kind = kind;
        _seconds = seconds;
        _pins = pins;
        Reset();
        _resetAt = double.NegativeInfinity;
    }

    public Atm90Kind Kind { get; }

    /// <summary>What becomes of each word on its way to the processor.</summary>
    public Func<int, int> Wire { get; set; } = word => word;

    public int this[int address]
    {
        get => _registers[address];
        set => _registers[address] = value;
    }

    private bool IsMetering => Kind == Atm90Kind.E32
        ? (_registers[0x00] & 0xFF) != 0
        : Blocks.All(block => _registers[block.Start] == 0x8765 && _registers[block.Checksum] == Checksum(block));

    public void Reset()
    {
        Array.Clear(_registers);
        _resetAt = _changedAt = _seconds();
        if (Kind == Atm90Kind.E32)
        {
            (_registers[0x01], _registers[0x02]) = (0x0210, 0x0654);
        }

        foreach ((int Start, int Checksum) block in Blocks)
        {
            ResetBlock(block);
            _registers[block.Start] = Kind == Atm90Kind.E36 ? 0x6886 : 0;
        }
    }

    public void Exchange(byte[] send, byte[] receive)
    {
        if (send.Length != 4 || receive.Length != 4)
        {
            throw new ArgumentException("A frame has exactly 32 clocks.");
        }

        int address = ((send[0] & 3) << 8) | send[1];

        // The data line is pulled up while the chip does not drive it.
        int word = 0xFFFF;
        bool isAwake = _seconds() - _resetAt >= StartUpSeconds;
        if (isAwake && (send[0] & 0x80) != 0)
        {
            word = _lastData = Read(address);
        }
        else if (isAwake)
        {
            Write(address, _lastData = (send[2] << 8) | send[3]);
        }

        word = Wire(word);
        (receive[0], receive[1], receive[2], receive[3]) = (0xFF, 0xFF, (byte)(word >> 8), (byte)word);
    }

    private int Read(int address)
    {
        if (address == (Kind == Atm90Kind.E32 ? 0x78 : 0x0F))
        {
            return _lastData;
        }

        if (Kind == Atm90Kind.E36 && Array.FindIndex(Blocks, block => block.Checksum == address) is >= 0 and var index)
        {
            return Checksum(Blocks[index]);
        }

        if (address < _registers.Length)
        {
            return _registers[address];
        }

        return IsMetering && _seconds() - _changedAt >= FirstAverageSeconds ? Measure(address) : 0;
    }

    private int Measure(int address) => address switch
    {
        >= 0xD9 and <= 0xDB => Counts(VoltageOf(address - 0xD9), _registers[0x61 + (4 * (address - 0xD9))]),
        >= 0xDD and <= 0xDF => Counts(CurrentOf(address - 0xDD), _registers[0x62 + (4 * (address - 0xDD))]),
        0xD8 when Kind == Atm90Kind.E36 => Counts(CurrentOf(3), _registers[0x6D]),
        >= 0xBD and <= 0xBF when VoltageOf(address - 0xBD) < 0.001 => 0,
        >= 0xBD and <= 0xBF => (int)Math.Round(1000 * _pins().PowerFactors[address - 0xBD]) & 0xFFFF,
        _ => throw new InvalidOperationException($"The {Kind} has no measurement at {address:X2}."),
    };

    private double VoltageOf(int phase) =>
        _pins().Volts[Kind == Atm90Kind.E32 ? (_registers[0x02] >> (4 * phase)) & 3 : phase];

    private double CurrentOf(int input) => _pins().Currents[input] * (1 << ((_registers[0x34] >> (2 * input)) & 3));

    // A register that overflows wraps.
    private static int Counts(double volts, int gain) =>
        (int)(Math.Min(volts, ClippedVolts) * CountsPerVolt * gain / 0x8000) & 0xFFFF;

    private void Write(int address, int value)
    {
        if (address == (Kind == Atm90Kind.E32 ? 0x70 : 0x00))
        {
            if (value == 0x789A)
            {
                Reset();
            }
        }
        else if (IsWritable(address))
        {
            _registers[address] = value;
            _changedAt = _seconds();
            if (Kind == Atm90Kind.E36 && value == 0x5678 && Array.FindIndex(Blocks, at => at.Start == address) is >= 0 and var i)
            {
                ResetBlock(Blocks[i]);
            }
        }
    }

    private bool IsWritable(int address)
    {
        if (Kind == Atm90Kind.E32)
        {
            return address == 0x7F || (address < 0x70 && _registers[0x7F] == 0x55AA);
        }

        return Blocks.Any(block =>
            address == block.Start || (address > block.Start && address <= block.Checksum && _registers[block.Start] == 0x5678));
    }

    private void ResetBlock((int Start, int Checksum) block)
    {
        Array.Clear(_registers, block.Start + 1, block.Checksum - block.Start);
        if (block.Start == 0x30)
        {
            (_registers[0x31], _registers[0x32], _registers[0x33]) = (0x0861, 0xC468, 0x0087);
        }

        for (int phase = 0; block.Start == 0x60 && phase < 3; phase++)
        {
            _registers[0x61 + (4 * phase)] = Kind == Atm90Kind.E32 ? 0x8000 : 0xCE40;
            _registers[0x62 + (4 * phase)] = Kind == Atm90Kind.E32 ? 0x8000 : 0x7530;
            _registers[0x6D] = Kind == Atm90Kind.E32 ? 0 : 0x7530;
        }
    }

    private int Checksum((int Start, int Checksum) block)
    {
        int high = 0, low = 0;
        foreach (int word in _registers.AsSpan((block.Start + 1)..block.Checksum))
        {
            high ^= (byte)word ^ (word >> 8);
            low += (byte)word + (word >> 8);
        }

        return (high << 8) | (low % 256);
    }
}
