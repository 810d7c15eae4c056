using FireRisk.Meter.Probes;
using FireRisk.Simulator.Boards;

namespace FireRisk.Simulator.Monitors;

/// <summary>A 1-Wire bus of thermometers, byte by byte, which takes the time that a serial port needs for it.</summary>
internal sealed class FakeOneWire(SimulatedClock clock) : IOneWire
{
    private const int ByteMicroseconds = 1_000;
    private const int SearchMicroseconds = 200_000;

    private readonly List<byte> _heard = [];
    private readonly Queue<byte> _answer = new();
    private int _found;

    public List<FakeDs18B20> Probes { get; } = [];

    /// <summary>The data wire touches the ground wire.</summary>
    public bool IsShorted { get; set; }

    /// <summary>What becomes of each byte on its way to the processor.</summary>
    public Func<byte, byte> Wire { get; set; } = value => value;

    public bool Reset()
    {
        clock.Advance(2 * ByteMicroseconds);
        _heard.Clear();
        _answer.Clear();
        return IsShorted || Probes.Count > 0;
    }

    public void Write(byte value)
    {
        clock.Advance(ByteMicroseconds);
        _heard.Add(value);
        if (_heard is [0xCC, 0x44])
        {
            Probes.ForEach(probe => probe.Convert(clock.Time));
        }
        else if (_heard is [0x55, .. { Count: 8 } rom, 0xBE] && Probes.Find(probe => probe.Rom.SequenceEqual(rom)) is { } asked)
        {
            Array.ForEach(asked.Scratchpad(clock.Time), _answer.Enqueue);
        }
    }

    public byte Read()
    {
        clock.Advance(ByteMicroseconds);
        if (IsShorted)
        {
            return 0;
        }

        return Wire(_answer.TryDequeue(out byte next) ? next : (byte)0xFF);
    }

    public byte[]? Search(bool first)
    {
        _found = first ? 0 : _found + 1;
        if (IsShorted || _found >= Probes.Count)
        {
            return null;
        }

        clock.Advance(SearchMicroseconds);
        return [.. Probes[_found].Rom];
    }
}
