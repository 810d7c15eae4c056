using System;
using FireRisk.Protocol.Json;

namespace FireRisk.Protocol
{
    /// <summary>
    /// Messages on the service port, one to a line: JSON, '*', and the JSON's CRC-32 as eight hexadecimal digits.
    /// </summary>
    public sealed class ServiceFrames
    {
        private const int Trailer = 9;
        private const int LongestLine = JsonFields.MaxBytes + Trailer;
        private const int UsualLine = 256;

        // It grows for a long message only, since a meter has no 4 KB to spare.
        private byte[] _line = new byte[UsualLine];
        private int _length;

        /// <summary>The line feed in front ends whatever noise the cable made when it was plugged in.</summary>
        public static byte[] Encode(JsonWriter message)
        {
            byte[] json = message.ToBytes();
            var frame = new byte[json.Length + Trailer + 2];
            Array.Copy(json, 0, frame, 1, json.Length);
            frame[0] = frame[frame.Length - 1] = (byte)'\n';
            frame[json.Length + 1] = (byte)'*';
            uint crc = Crc32.Of(json, 0, json.Length);
            for (int i = 0; i < 8; i++)
            {
                frame[json.Length + 2 + i] = (byte)Hex.Digit((int)(crc >> (28 - (4 * i))));
            }

            return frame;
        }

        /// <summary>Takes one byte. Gives the message that it completes, valid until the next byte, or null.</summary>
        public JsonFields Take(byte next)
        {
            if (next != '\n' && next != '\r')
            {
                if (_length < _line.Length || Grow())
                {
                    _line[_length++] = next;
                }

                return null;
            }

            byte[] line = _line;
            int count = _length - Trailer;
            _length = 0;
            if (line.Length > UsualLine)
            {
                _line = new byte[UsualLine];
            }

            return IsWhole(line, count) ? new JsonFields(line, 0, count) : null;
        }

        private static bool IsWhole(byte[] line, int count)
        {
            if (count <= 0 || count > JsonFields.MaxBytes || line[count] != '*')
            {
                return false;
            }

            uint crc = Crc32.Of(line, 0, count);
            for (int i = 0; i < 8; i++)
            {
                if (Hex.Value(line[count + 1 + i]) != (int)((crc >> (28 - (4 * i))) & 15))
                {
                    return false;
                }
            }

            return true;
        }

        // It stops a little past the longest line, which is enough to tell that one is too long.
        private bool Grow()
        {
            if (_length > LongestLine)
            {
                return false;
            }

            var longer = new byte[_length + UsualLine];
            Array.Copy(_line, longer, _length);
            _line = longer;
            return true;
        }
    }
}
