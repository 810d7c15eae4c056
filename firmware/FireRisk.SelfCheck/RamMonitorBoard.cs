using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Probes;

namespace FireRisk.SelfCheck
{
    /// <summary>
    /// A ready-made board on a known loop, with a kettle and one probe. The IPEM has an ATM90E36A. The chips only hold what
    /// is written to them: the simulator's are strict.
    /// </summary>
    internal sealed class RamMonitorBoard : IMonitorBoard, IOneWire
    {
        public const double LoopOhm = 0.45;
        public const long MilliCelsius = 25_063;

        private const int KettleMs = 8_000;

        private readonly ushort[] _registers = new ushort[2 * 0x80];
        private readonly byte[] _rom = { 0x28, 0xFF, 0x5C, 0x79, 0xA2, 0x16, 0x03, 0xDA };
        private readonly byte[] _scratchpad = { 0x91, 0x01, 0x4B, 0x46, 0x7F, 0xFF, 0x0F, 0x10, 0x25 };
        private readonly bool _is36;
        private int _lastData;
        private int _scratchpadAt;

        public RamMonitorBoard(BoardModel model)
        {
            Model = model;
            _is36 = model.Voltages == 3;
            ResetChip(0);
            ResetChip(0x80);
        }

        public BoardModel Model { get; }

        public IOneWire Probes => this;

        public long UptimeMs { get; private set; }

        public long UnixTimeMs => 1_750_000_000_000 + UptimeMs;

        public void Sleep(int milliseconds) => UptimeMs += milliseconds;

        public void Show(Lamp lamp)
        {
        }

        public void Exchange(int selectPin, byte[] send, byte[] receive)
        {
            UptimeMs++;
            int chip = selectPin == Model.SelectPins[0] ? 0 : 0x80;
            int address = send[1];
            int softReset = _is36 ? 0x00 : 0x70;
            int lastData = _is36 ? 0x0F : 0x78;
            if (send[0] == 0 && address == softReset)
            {
                ResetChip(chip);
            }
            else if (send[0] == 0)
            {
                _registers[chip + address] = (ushort)((send[2] << 8) | send[3]);
            }
            else if (address != lastData)
            {
                _lastData = address < 0x80 ? _registers[chip + address] : Measure(address);
            }

            receive[2] = (byte)(_lastData >> 8);
            receive[3] = (byte)_lastData;
        }

        public bool Reset()
        {
            _scratchpadAt = 0;
            return true;
        }

        public void Write(byte value)
        {
        }

        public byte Read() => _scratchpad[_scratchpadAt++];

        public byte[] Search(bool first) => first ? _rom : null;

        private void ResetChip(int chip)
        {
            _registers[chip + 0x30] = (ushort)(_is36 ? 0x6886 : 0);
            _registers[chip + 0x61] = (ushort)(_is36 ? 0xCE40 : 0x8000);
        }

        private int Measure(int address)
        {
            double amps = 1 + (UptimeMs / KettleMs % 2 * 8);
            if (address is >= 0xD9 and <= 0xDB)
            {
                return (int)(100 * (230 - (amps * LoopOhm))) + (int)(UptimeMs % 3);
            }

            if (address is >= 0xBD and <= 0xBF)
            {
                return 1000;
            }

            // 2000 turns, at three quarters of the chip's 108,300 counts a volt.
            return (int)(amps / 2000 * Model.BurdenOhm * Model.Amplifier * 81_225);
        }
    }
}
