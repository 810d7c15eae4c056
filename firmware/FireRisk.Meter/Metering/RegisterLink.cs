namespace FireRisk.Meter.Metering
{
    /// <summary>
    /// The ADE9153A's SPI frames: a 16-bit command, 16 or 32 bits of data, and after a read the data's CRC, all high
    /// byte first.
    /// </summary>
    internal sealed class RegisterLink
    {
        private const int ReadFlag = 1 << 3;
        private const int LastWideAddress = 0x473;
        private const int Attempts = 3;

        private readonly IMeteringBus _bus;

        private readonly ushort[] _crcOfByte = MakeCrcTable();

        // Frames for 16 and for 32 bits. A read's is all zeros after its command.
        private readonly byte[] _narrowRead = new byte[6];
        private readonly byte[] _wideRead = new byte[8];
        private readonly byte[] _narrowWrite = new byte[4];
        private readonly byte[] _wideWrite = new byte[6];
        private readonly byte[] _reply4 = new byte[4];
        private readonly byte[] _reply6 = new byte[6];
        private readonly byte[] _reply8 = new byte[8];

        public RegisterLink(IMeteringBus bus) => _bus = bus;

        /// <summary>Frames that came back with a wrong CRC.</summary>
        public int Errors { get; private set; }

        // The meter spends most of its time here, so there are no loops over bytes.
        public bool TryRead(Register register, out int value)
        {
            bool wide = (int)register <= LastWideAddress;
            byte[] send = wide ? _wideRead : _narrowRead;
            byte[] reply = wide ? _reply8 : _reply6;
            send[0] = (byte)((int)register >> 4);
            send[1] = (byte)(((int)register << 4) | ReadFlag);
            for (int attempt = 0; attempt < Attempts; attempt++)
            {
                _bus.Exchange(send, reply);
                int first = (reply[2] << 8) | reply[3];
                int second = (reply[4] << 8) | reply[5];
                int crc = CrcOfWord(0xFFFF ^ first);
                if (wide ? CrcOfWord(crc ^ second) == ((reply[6] << 8) | reply[7]) : crc == second)
                {
                    value = wide ? (first << 16) | second : first;
                    return true;
                }

                Errors++;
            }

            value = 0;
            return false;
        }

        /// <summary>A write carries no CRC: only reading back shows that it arrived.</summary>
        public void Write(Register register, int value)
        {
            bool wide = (int)register <= LastWideAddress;
            byte[] send = wide ? _wideWrite : _narrowWrite;
            send[0] = (byte)((int)register >> 4);
            send[1] = (byte)((int)register << 4);
            send[2] = (byte)(value >> 24);
            send[3] = (byte)(value >> 16);
            send[send.Length - 2] = (byte)(value >> 8);
            send[send.Length - 1] = (byte)value;
            _bus.Exchange(send, wide ? _reply6 : _reply4);
        }

        public bool Holds(Register register, int value) => TryRead(register, out int found) && found == value;

        public bool TrySet(Register register, int value)
        {
            for (int attempt = 0; attempt < Attempts; attempt++)
            {
                Write(register, value);
                if (Holds(register, value))
                {
                    return true;
                }
            }

            return false;
        }

        // CRC-16 with the polynomial 0x1021.
        private static ushort[] MakeCrcTable()
        {
            var table = new ushort[256];
            for (int i = 0; i < table.Length; i++)
            {
                int x = i ^ (i >> 4);
                table[i] = (ushort)((x << 12) ^ (x << 5) ^ x);
            }

            return table;
        }

        private int CrcOfWord(int word)
        {
            word = _crcOfByte[word >> 8] ^ ((word & 0xFF) << 8);
            return _crcOfByte[word >> 8] ^ ((word & 0xFF) << 8);
        }
    }
}
