using System;

namespace FireRisk.Protocol
{
    /// <summary>The CRC-32 of IEEE 802.3 and zlib, which guards flash records and serial frames.</summary>
    public static class Crc32
    {
        private static readonly uint[] Table = MakeTable();

        public static uint Of(byte[] bytes, int offset, int count)
        {
            uint[] table = Table;
            uint crc = uint.MaxValue;
            int end = offset + count;

            // Four bytes to a turn take the interpreter little over half the time.
            for (int lastWord = BitConverter.IsLittleEndian ? end - 4 : -1; offset <= lastWord; offset += 4)
            {
                crc ^= BitConverter.ToUInt32(bytes, offset);
                crc = table[crc & 0xFF] ^ (crc >> 8);
                crc = table[crc & 0xFF] ^ (crc >> 8);
                crc = table[crc & 0xFF] ^ (crc >> 8);
                crc = table[crc & 0xFF] ^ (crc >> 8);
            }

            for (; offset < end; offset++)
            {
                crc = table[(crc ^ bytes[offset]) & 0xFF] ^ (crc >> 8);
            }

            return ~crc;
        }

        /// <summary>Fills the last four bytes with the checksum of the others, low byte first.</summary>
        public static byte[] Seal(byte[] bytes)
        {
            int body = bytes.Length - 4;
            uint crc = Of(bytes, 0, body);
            for (int i = 0; i < 4; i++)
            {
                bytes[body + i] = (byte)(crc >> (8 * i));
            }

            return bytes;
        }

        // Any bytes followed by their own checksum have this checksum.
        public static bool IsSealed(byte[] bytes, int offset, int count) => count > 4 && Of(bytes, offset, count) == 0x2144DF1C;

        private static uint[] MakeTable()
        {
            var table = new uint[256];
            for (int i = 0; i < table.Length; i++)
            {
                uint crc = (uint)i;
                for (int bit = 0; bit < 8; bit++)
                {
                    crc = (crc & 1) == 0 ? crc >> 1 : (crc >> 1) ^ 0xEDB88320;
                }

                table[i] = crc;
            }

            return table;
        }
    }
}
