using System;
using FireRisk.Meter.Runtime;
using FireRisk.Protocol;

namespace FireRisk.Meter.Outbox
{
    /// <summary>
    /// Makes two files fit into one, a record at a time and within one buffer. It keeps insulation tests, then the
    /// extremes, then an even spread of the rest: keeping only high values would look like growth.
    /// </summary>
    internal sealed class Thinning
    {
        // A length, eleven numbers and a checksum.
        private const int ShortestRecord = 16;

        // A fixed stride would always drop the same circuits of a meter that reports several in turn.
        private const int GoldenSteps = 1_597;
        private const int GoldenStride = 987;

        private readonly Extremes _extremes = new();
        private readonly Pace _pace;
        private readonly byte[] _records;
        private readonly bool[] _precious;
        private RecordReader _reader;
        private int _bytes;

        /// <param name="bytes">The length of the two files together.</param>
        public Thinning(int bytes, Pace pace)
        {
            _pace = pace;
            _records = new byte[bytes];
            _precious = new bool[bytes / ShortestRecord];
        }

        /// <summary>How many files it has been given.</summary>
        public int Files { get; private set; }

        public bool IsReading => _reader != null;

        /// <summary>The records in the file that <see cref="Finish"/> gave.</summary>
        public int Kept { get; private set; }

        private int Count { get; set; }

        public void Take(byte[] file)
        {
            _reader = new RecordReader(file, _pace);
            Files++;
        }

        public void ReadRecord()
        {
            byte[] record = _reader.Next();
            if (record == null)
            {
                _reader = null;
                return;
            }

            Reading reading = ReadingRecord.Decode(record);
            _precious[Count] = reading.Kind == ReadingKind.Insulation;
            _extremes.Add(Count++, reading);
            Array.Copy(record, 0, _records, _bytes, record.Length);
            _bytes += record.Length;
        }

        /// <summary>Null if a test or an extreme would have to go and <paramref name="atAnyCost"/> is false.</summary>
        public byte[] Finish(bool atAnyCost)
        {
            _extremes.Mark(_precious);
            int preciousBytes = PreciousBytes();
            int room = Segment.MaxBytes - preciousBytes;
            if (room >= 0)
            {
                KeepASpread(room, _bytes - preciousBytes);
            }
            else if (atAnyCost)
            {
                GiveUpTheOldest(-room);
            }
            else
            {
                return null;
            }

            return JoinPrecious();
        }

        private int PreciousBytes()
        {
            int bytes = 0;
            for (int i = 0, at = 0; at < _bytes; i++, at += _records[at])
            {
                if (_precious[i])
                {
                    bytes += _records[at];
                }
            }

            return bytes;
        }

        private void KeepASpread(int room, int ordinaryBytes)
        {
            int left = room;
            for (int i = 0, at = 0; at < _bytes; i++, at += _records[at])
            {
                int length = _records[at];
                if (_precious[i])
                {
                    continue;
                }

                if (length <= left && i * GoldenStride % GoldenSteps * ordinaryBytes < GoldenSteps * left)
                {
                    _precious[i] = true;
                    left -= length;
                }

                ordinaryBytes -= length;
            }
        }

        private void GiveUpTheOldest(int excess)
        {
            for (int i = 0, at = 0; excess > 0; i++, at += _records[at])
            {
                if (_precious[i])
                {
                    _precious[i] = false;
                    excess -= _records[at];
                }
            }
        }

        private byte[] JoinPrecious()
        {
            var file = new byte[PreciousBytes()];
            for (int i = 0, at = 0, to = 0; at < _bytes; i++, at += _records[at])
            {
                if (_precious[i])
                {
                    Array.Copy(_records, at, file, to, _records[at]);
                    to += _records[at];
                    Kept++;
                }
            }

            return file;
        }
    }
}
