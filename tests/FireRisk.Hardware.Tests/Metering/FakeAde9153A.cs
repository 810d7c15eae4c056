using System.Buffers.Binary;
using FireRisk.Meter.Metering;

namespace FireRisk.Hardware.Tests.Metering;

/// <summary>The chip as its SPI pins show it. It shares no code with the driver.</summary>
internal sealed class FakeAde9153A : IMeteringBus
{
    public const int AVGAIN = 0x002;
    public const int VERSION_PRODUCT = 0x242;
    public const int RUN = 0x480;
    public const int AI_PGAGAIN = 0x4B9;
    public const int CHIP_STATUS = 0x4C2;
    private const int BI_PGAGAIN = 0x023;
    private const int STATUS = 0x402;
    private const int RMS_OC_RDY = 0x800;

    private long _microseconds;

    public long UptimeMs => _microseconds / 1000;

    public Dictionary<int, int> Registers { get; } = [];

    /// <summary>RMS volts on the three inputs.</summary>
    public (double Voltage, double ChannelA, double ChannelB) Inputs { get; set; }

    public double FrameMs { get; init; } = 0.5;

    public double PowerFactor { get; set; } = 1;

    public int Product { get; init; } = 0x9153A;

    public bool GivesCycles { get; set; } = true;

    public int FramesToCorrupt { get; set; }

    public int WritesToLose { get; set; }

    public byte? StuckMiso { get; set; }

    public int Resets { get; private set; }

    public void Pass(double milliseconds)
    {
        long halfCycle = _microseconds / 10_000;
        _microseconds += (long)(milliseconds * 1000);
        if (_microseconds / 10_000 != halfCycle && GivesCycles && Registers.GetValueOrDefault(RUN) == 1)
        {
            Measure();
        }
    }

    public void Reset()
    {
        Resets++;
        Registers.Clear();
        Registers[VERSION_PRODUCT] = Product;
        Pass(500);
    }

    public void Exchange(byte[] send, byte[] receive)
    {
        Pass(FrameMs);
        int command = BinaryPrimitives.ReadUInt16BigEndian(send);
        int address = command >> 4;
        int width = address is > 0x473 and < 0x600 ? 2 : 4;
        bool isRead = (command & 8) != 0;
        if (send.Length != (isRead ? width + 4 : width + 2) || receive.Length != send.Length)
        {
            throw new InvalidOperationException($"A frame of {send.Length} bytes does not fit register {address:X3}.");
        }

        if (isRead)
        {
            Answer(Registers.GetValueOrDefault(address), receive.AsSpan(2), width);
        }
        else if (WritesToLose-- <= 0)
        {
            Span<byte> data = send.AsSpan(2);
            int value = width == 2 ? BinaryPrimitives.ReadUInt16BigEndian(data) : BinaryPrimitives.ReadInt32BigEndian(data);
            Registers[address] = address == STATUS ? Registers.GetValueOrDefault(STATUS) & ~value : value;
        }
    }

    public static ushort Crc(ReadOnlySpan<byte> data)
    {
        int crc = 0xFFFF;
        foreach (byte next in data)
        {
            crc ^= next << 8;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc & 0x8000) != 0 ? (crc << 1) ^ 0x1021 : crc << 1;
            }
        }

        return (ushort)crc;
    }

    private void Answer(int value, Span<byte> reply, int width)
    {
        BinaryPrimitives.WriteInt32BigEndian(reply, value << (8 * (4 - width)));
        BinaryPrimitives.WriteUInt16BigEndian(reply[width..], Crc(reply[..width]));
        if (FramesToCorrupt-- > 0)
        {
            reply[1] ^= 0x10;
        }

        if (StuckMiso is byte level)
        {
            reply.Fill(level);
        }
    }

    private void Measure()
    {
        double gainA = (Registers.GetValueOrDefault(AI_PGAGAIN) & 7) switch { 2 => 16, 3 => 24, 4 => 32, 5 => 38.4, _ => 0 };
        double voltage = Inputs.Voltage * Math.Sqrt(2) / 0.5 * (1 + (Registers.GetValueOrDefault(AVGAIN) / 134_217_728.0));
        double channelA = Inputs.ChannelA * Math.Sqrt(2) * gainA;
        double channelB = Inputs.ChannelB * Math.Sqrt(2) * (1 << Registers.GetValueOrDefault(BI_PGAGAIN));
        Registers[0x203] = Registers[0x20A] = (int)(voltage * 26_362_852); // AVRMS, AVRMS_OC
        Registers[0x209] = (int)(channelA * 52_725_703); // AIRMS_OC
        Registers[0x219] = (int)(channelB * 52_725_703); // BIRMS_OC
        Registers[0x204] = (int)(voltage * channelA * PowerFactor * 10_356_306); // AWATT
        Registers[STATUS] = Registers.GetValueOrDefault(STATUS) | RMS_OC_RDY;
    }
}
