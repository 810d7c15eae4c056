using System;
using FireRisk.Meter.Runtime;
using FireRisk.Protocol;

namespace FireRisk.Meter.Outbox
{
    /// <summary>Gives a file's whole records one at a time, since checking them all takes the interpreter a second.</summary>
    internal sealed class RecordReader
    {
        private const int Crc32Bytes = 4;

        private readonly Pace _pace;
        private byte[] _file;
        private int _at;

        /// <param name="file">Null is an empty file.</param>
        public RecordReader(byte[] file, Pace pace)
        {
            _file = file ?? new byte[0];
            _pace = pace;
        }

        /// <summary>Just past the last record given.</summary>
        public int Position => _at;

        /// <summary>Counts by the records' lengths alone. Damage shows only when they are read.</summary>
        /// <param name="isTorn">The last record is cut short.</param>
        public static int Count(byte[] file, out bool isTorn)
        {
            int count = 0;
            int at = 0;
            int end = file.Length;
            while (at < end && file[at] > Crc32Bytes)
            {
                at += file[at];
                count++;
            }

            isTorn = at != end;
            return at > end ? count - 1 : count;
        }

        /// <summary>Null at the end. Torn or damaged bytes are stepped over.</summary>
        public byte[] Next()
        {
            for (; _at < _file.Length; _at++)
            {
                int length = _file[_at];
                if (_at + length <= _file.Length && Crc32.IsSealed(_file, _at, length))
                {
                    var record = new byte[length];
                    Array.Copy(_file, _at, record, 0, length);
                    _at += length;
                    return record;
                }

                _pace.KeepAlive();
            }

            return null;
        }

        public void Append(byte[] record)
        {
            int unread = _file.Length - _at;
            var longer = new byte[unread + record.Length];
            Array.Copy(_file, _at, longer, 0, unread);
            Array.Copy(record, 0, longer, unread, record.Length);
            _file = longer;
            _at = 0;
        }

        /// <summary>The bytes not yet read, after a gap of <paramref name="gap"/> bytes for the caller to fill.</summary>
        public byte[] Unread(int gap)
        {
            if (gap == _at)
            {
                return _file;
            }

            var bytes = new byte[gap + _file.Length - _at];
            Array.Copy(_file, _at, bytes, gap, _file.Length - _at);
            _file = bytes;
            _at = gap;
            return bytes;
        }
    }
}
