using System;
using System.Collections;
using FireRisk.Meter.Storage;

namespace FireRisk.Meter.Outbox
{
    /// <summary>The outbox's files in order, and how many readings they hold and have lost.</summary>
    internal sealed class SegmentList
    {
        private readonly IFlash _flash;
        private readonly AtomicFile _dropped;
        private readonly ArrayList _segments = new();
        private int _nextNumber;

        public SegmentList(IFlash flash)
        {
            _flash = flash;
            _dropped = new AtomicFile(flash, "dropped", 1);
            byte[] dropped = _dropped.Load(4);
            Dropped = dropped == null ? 0 : BitConverter.ToInt32(dropped, 0);
            Find();
            Recover();
        }

        public int Files => _segments.Count;

        public int Readings { get; private set; }

        public int Dropped { get; set; }

        public bool HasNewerFormat { get; private set; }

        public Segment Tail => At(Files - 1);

        public Segment At(int index) => (Segment)_segments[index];

        /// <summary>The oldest file that reaches <paramref name="number"/>, or null.</summary>
        public Segment From(int number)
        {
            for (int index = 0; index < Files; index++)
            {
                if (At(index).Last >= number)
                {
                    return At(index);
                }
            }

            return null;
        }

        public void BeginTail()
        {
            _segments.Add(new Segment(_nextNumber, _nextNumber, 0));
            _nextNumber++;
        }

        public void Recount(Segment segment, int count)
        {
            Readings += count - segment.Count;
            segment.Count = count;
        }

        /// <summary>Puts one file in the place of that at <paramref name="index"/> and the next.</summary>
        public void Merge(int index, Thinning thinning)
        {
            int kept = thinning.KeptRecords;
            Segment older = At(index);
            Segment newer = At(index + 1);
            int lost = older.Count + newer.Count > kept ? older.Count + newer.Count - kept : 0;
            var merged = new Segment(older.First, newer.Last, Dropped + lost) { Bytes = thinning.KeptBytes };
            string mergedName = merged.Name;
            string newerName = newer.Name;
            try
            {
                // In two halves, to spare memory.
                _flash.Write(mergedName, thinning.KeptOf(newer: false));
                _flash.Append(mergedName, thinning.KeptOf(newer: true));
                _flash.Delete(older.Name);
            }
            catch (Exception)
            {
                _flash.Delete(mergedName);
                throw;
            }

            Readings -= older.Count + newer.Count;
            Recount(merged, kept);
            Dropped = merged.Dropped;
            _segments[index] = merged;
            _segments.RemoveAt(index + 1);
            _flash.Delete(newerName);
        }

        public void DeleteHead()
        {
            Segment head = At(0);
            Recount(head, 0);
            _segments.RemoveAt(0);
            if (head.Dropped > 0)
            {
                _dropped.Save(BitConverter.GetBytes(Dropped));
            }

            _flash.Delete(head.Name);
        }

        private void Find()
        {
            foreach (string name in _flash.List())
            {
                Segment found = Segment.Named(name);
                if (found == null)
                {
                    HasNewerFormat |= name.StartsWith(Segment.Family);
                    continue;
                }

                int place = Files;
                while (place > 0 && At(place - 1).Follows(found))
                {
                    place--;
                }

                _segments.Insert(place, found);
            }
        }

        // A merge is committed by deleting its older half. So of two files that overlap, the later in order is always the
        // leftover: a merged file beside its older half, or a newer half beside the merged file.
        private void Recover()
        {
            for (int i = 0; i < Files; i++)
            {
                Segment segment = At(i);
                if (segment.First < _nextNumber)
                {
                    _flash.Delete(segment.Name);
                    _segments.RemoveAt(i--);
                    continue;
                }

                byte[] file = _flash.Read(segment.Name) ?? new byte[0];
                Recount(segment, RecordReader.Count(file, out bool isTorn));

                // Nothing is appended to a torn file, or the next start could not count it by lengths.
                segment.Bytes = isTorn ? Segment.MaxBytes : file.Length;
                _nextNumber = segment.Last + 1;
                Dropped = segment.Dropped > Dropped ? segment.Dropped : Dropped;
            }
        }
    }
}
