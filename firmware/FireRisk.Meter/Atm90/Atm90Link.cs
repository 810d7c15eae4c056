namespace FireRisk.Meter.Atm90
{
    /// <summary>One chip's registers. The frames have no checksum, so each read is compared with the chip's log of it.</summary>
    internal sealed class Atm90Link
    {
        private const int Tries = 3;
        private const int ReadBit = 0x80;

        private readonly IAtm90Bus _bus;
        private readonly int _selectPin;
        private readonly byte[] _send = new byte[4];
        private readonly byte[] _receive = new byte[4];

        public Atm90Link(IAtm90Bus bus, int selectPin)
        {
            _bus = bus;
            _selectPin = selectPin;
        }

        public Atm90Register LastData { get; set; }

        /// <summary>Set by a read that could not be confirmed, and cleared only by the caller.</summary>
        public bool HasFailed { get; set; }

        public int ReadUnchecked(Atm90Register register)
        {
            _send[0] = ReadBit;
            _send[1] = (byte)register;
            _bus.Exchange(_selectPin, _send, _receive);
            return (_receive[2] << 8) | _receive[3];
        }

        public int Read(Atm90Register register)
        {
            for (int tried = 0; tried < Tries && !HasFailed; tried++)
            {
                int value = ReadUnchecked(register);
                if (value == ReadUnchecked(LastData))
                {
                    return value;
                }
            }

            HasFailed = true;
            return 0;
        }

        public void WriteUnchecked(Atm90Register register, int value)
        {
            _send[0] = 0;
            _send[1] = (byte)register;
            _send[2] = (byte)(value >> 8);
            _send[3] = (byte)value;
            _bus.Exchange(_selectPin, _send, _receive);
        }

        public void Write(Atm90Register register, int value)
        {
            WriteUnchecked(register, value);
            Expect(register, value);
        }

        public void Expect(Atm90Register register, int value)
        {
            if (Read(register) != value)
            {
                HasFailed = true;
            }
        }
    }
}
