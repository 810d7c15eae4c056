using System;
using FireRisk.Meter.Storage;

namespace FireRisk.SelfCheck
{
    /// <summary>
    /// Flash of one block to a file, each holding the file's name, length and bytes. It is a single array that never grows, so
    /// whatever else the heap holds is the firmware's own.
    /// </summary>
    internal sealed class RamFlash : IFlash
    {
        private const int Files = 56;
        private const int LengthAt = 32;
        private const int ContentAt = LengthAt + 2;
        private const int BlockBytes = ContentAt + 4096;

        private readonly byte[] _blocks = new byte[Files * BlockBytes];

        public void Erase() => Array.Clear(_blocks, 0, _blocks.Length);

        public string[] List()
        {
            var names = new string[Files];
            int count = 0;
            for (int at = 0; at < _blocks.Length; at += BlockBytes)
            {
                if (_blocks[at] > 0)
                {
                    names[count++] = Ascii.Text(Slice(at + 1, _blocks[at]));
                }
            }

            var listed = new string[count];
            Array.Copy(names, listed, count);
            return listed;
        }

        public byte[] Read(string name)
        {
            int at = Find(name);
            return at < 0 ? null : Slice(at + ContentAt, LengthOf(at));
        }

        public void Write(string name, byte[] bytes)
        {
            Delete(name);
            Append(name, bytes);
        }

        public void Append(string name, byte[] bytes)
        {
            int at = Find(name);
            if (at < 0)
            {
                at = Create(name);
            }

            int length = LengthOf(at);
            if (ContentAt + length + bytes.Length > BlockBytes)
            {
                throw new InvalidOperationException("a file outgrew its block");
            }

            Array.Copy(bytes, 0, _blocks, at + ContentAt + length, bytes.Length);
            SetLength(at, length + bytes.Length);
        }

        public void Delete(string name)
        {
            int at = Find(name);
            if (at >= 0)
            {
                _blocks[at] = 0;
            }
        }

        private int Create(string name)
        {
            int at = 0;
            while (_blocks[at] > 0)
            {
                at += BlockBytes;
            }

            _blocks[at] = (byte)name.Length;
            for (int i = 0; i < name.Length; i++)
            {
                _blocks[at + 1 + i] = (byte)name[i];
            }

            SetLength(at, 0);
            return at;
        }

        private int Find(string name)
        {
            char[] letters = name.ToCharArray();
            for (int at = 0; at < _blocks.Length; at += BlockBytes)
            {
                int same = 0;
                while (_blocks[at] == letters.Length && same < letters.Length && _blocks[at + 1 + same] == letters[same])
                {
                    same++;
                }

                if (same == letters.Length)
                {
                    return at;
                }
            }

            return -1;
        }

        private int LengthOf(int at) => _blocks[at + LengthAt] | (_blocks[at + LengthAt + 1] << 8);

        private void SetLength(int at, int length)
        {
            _blocks[at + LengthAt] = (byte)length;
            _blocks[at + LengthAt + 1] = (byte)(length >> 8);
        }

        private byte[] Slice(int at, int length)
        {
            var bytes = new byte[length];
            Array.Copy(_blocks, at, bytes, 0, length);
            return bytes;
        }
    }
}
