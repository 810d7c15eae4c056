using System;
using FireRisk.Meter.Runtime;
using FireRisk.Meter.Storage;
using FireRisk.Protocol;

namespace FireRisk.Meter.Outbox
{
    /// <summary>
    /// Readings that wait for an ack, oldest first, in flash. An ack writes nothing: a file is deleted when all of it is
    /// acknowledged, so a restart may send some readings again, and the host stores those once.
    /// </summary>
    public sealed class ReadingOutbox
    {
        /// <summary>How many of the oldest readings may be on their way at once.</summary>
        public const int Window = 16;

        /// <summary>
        /// 176 KB of the 256. The rest is for settings, calibration, and littlefs's directory and spare blocks.
        /// </summary>
        public const int MaxSegments = 44;

        private const int MostHeld = 8;
        private const string FlashFault = "the flash memory cannot be written";
        private const string MemoryFault = "the meter is short of memory";
        private const string FormatFault = "readings stored by newer firmware cannot be sent";

        private readonly PacedFlash _flash;
        private readonly int _maxSegments;
        private readonly SegmentList _segments;
        private readonly RoomMaker _room;

        // Readings for which there was no memory to store them, oldest first.
        private readonly Reading[] _held = new Reading[MostHeld];
        private int _heldCount;

        // Null until the oldest file is needed.
        private SendWindow _head;
        private long _nextSeq;
        private bool _flashFailed;

        public ReadingOutbox(IFlash flash, long boot, int maxSegments = MaxSegments)
            : this(new PacedFlash(flash, new Pace()), boot, maxSegments)
        {
        }

        internal ReadingOutbox(PacedFlash flash, long boot, int maxSegments)
        {
            _flash = flash;
            _maxSegments = maxSegments;
            Boot = boot;
            _segments = new SegmentList(flash);
            _room = new RoomMaker(_segments, UnacknowledgedOf, flash.Pace);
        }

        public long Boot { get; }

        public int Count => _segments.Readings + _heldCount;

        /// <summary>Readings given up over the meter's life.</summary>
        public int Dropped => _segments.Dropped;

        public string Fault
        {
            get
            {
                if (_flashFailed)
                {
                    return FlashFault;
                }

                if (_heldCount > 0)
                {
                    return MemoryFault;
                }

                return _segments.HasNewerFormat ? FormatFault : null;
            }
        }

        internal Pace Pace => _flash.Pace;

        /// <summary>
        /// Numbers the reading and keeps it. False if it did not reach flash; it never throws. One that only found no memory
        /// is stored later.
        /// </summary>
        public bool Add(Reading reading)
        {
            reading.Boot = Boot;
            reading.Seq = _nextSeq++;
            StoreHeld();
            if (_heldCount == MostHeld)
            {
                _segments.Dropped++;
                return false;
            }

            _held[_heldCount++] = reading;
            StoreHeld();
            return _heldCount == 0 && !_flashFailed;
        }

        /// <summary>The reading with so many older ones ahead of it; null if that is not yet due to be sent.</summary>
        public Reading Peek(int index)
        {
            while (_segments.Files > 0 && index < Window)
            {
                Segment oldest = _segments.At(0);
                int checkedBefore = Head().Checked;
                Reading reading = _head.Peek(index);
                if (_head.Checked != checkedBefore)
                {
                    // Stepping over damage moves the records that thinning has noted.
                    _room.Forget(0);
                }

                if (reading != null)
                {
                    _segments.Recount(oldest, oldest.Count > index ? oldest.Count : index + 1);
                    return reading;
                }

                // Records that were counted by their lengths have turned out to be damaged.
                _segments.Dropped += oldest.Count > _head.Checked ? oldest.Count - _head.Checked : 0;
                _segments.Recount(oldest, _head.Checked);
                if (_head.Checked > 0)
                {
                    break;
                }

                DeleteHead();
            }

            return null;
        }

        /// <summary>Forgets a reading. The index that it had, or -1 if it is not within the window.</summary>
        public int Acknowledge(long boot, long seq)
        {
            _room.Forget(0);
            int index = _segments.Files == 0 ? -1 : Head().Find(boot, seq, Window);
            if (index < 0)
            {
                return -1;
            }

            Segment oldest = _segments.At(0);
            _head.RemoveAt(index);
            _segments.Recount(oldest, oldest.Count > 0 ? oldest.Count - 1 : 0);
            if (oldest.Count == 0)
            {
                // Deletes the file, unless damage had hidden more records from the count.
                Peek(0);
            }

            return index;
        }

        /// <summary>Does a little of the work that would otherwise all fall on one <see cref="Add"/>.</summary>
        internal void Tidy()
        {
            StoreHeld();
            try
            {
                while (NeedsRoomSoon() && !_flashFailed)
                {
                    StepRoom();
                    if (!Pace.HasTime)
                    {
                        return;
                    }
                }
            }
            catch (OutOfMemoryException)
            {
                _room.Abandon();
            }
            catch (Exception)
            {
                _room.Abandon();
                _flashFailed = true;
            }
        }

        /// <summary>The oldest file that reaches <paramref name="number"/>, or null.</summary>
        internal Segment SegmentFrom(int number) => _segments.From(number);

        internal byte[] Read(Segment segment) => _flash.Read(segment.Name) ?? new byte[0];

        private bool NeedsRoomSoon() =>
            _segments.Files >= _maxSegments && _segments.Files > 1 && _segments.Tail.Bytes > Segment.MaxBytes / 2;

        private void StoreHeld()
        {
            while (_heldCount > 0)
            {
                try
                {
                    Store(_held[0]);
                }
                catch (OutOfMemoryException)
                {
                    _room.Abandon();
                    return;
                }

                for (int i = 1; i < _heldCount; i++)
                {
                    _held[i - 1] = _held[i];
                }

                _held[--_heldCount] = null;
            }
        }

        // Out of memory, it throws. At worst the reading is then stored twice, and the host keeps one.
        private void Store(Reading reading)
        {
            byte[] record = null;
            bool inMemory = false;
            try
            {
                record = ReadingRecord.Encode(reading);
                Segment tail = TailWithRoom(record.Length);
                _room.Forget(_segments.Files - 1);
                inMemory = _segments.Files == 1;
                if (inMemory)
                {
                    Head();
                }

                _flash.Append(tail.Name, record);
                _flashFailed = false;
            }
            catch (OutOfMemoryException)
            {
                throw;
            }
            catch (Exception)
            {
                _room.Abandon();
                _flashFailed = true;
            }

            // With worn-out flash and a working network, readings still get through.
            inMemory &= _head != null;
            if (_flashFailed && !inMemory)
            {
                _segments.Dropped++;
                return;
            }

            _segments.Tail.Bytes += record.Length;
            if (inMemory)
            {
                _head.Append(record);
            }

            _segments.Recount(_segments.Tail, _segments.Tail.Count + 1);
        }

        private Segment TailWithRoom(int bytes)
        {
            if (_segments.Files == 0 || _segments.Tail.Bytes + bytes > Segment.MaxBytes)
            {
                while (_segments.Files >= _maxSegments)
                {
                    Pace.KeepAlive();
                    StepRoom();
                }

                _segments.BeginTail();
            }

            return _segments.Tail;
        }

        private void StepRoom()
        {
            Segment oldest = _segments.At(0);
            try
            {
                _room.Step();
            }
            finally
            {
                if (_segments.At(0) != oldest)
                {
                    _head = null;
                }
            }
        }

        private SendWindow Head()
        {
            Segment oldest = _segments.At(0);
            return _head ??= new SendWindow(oldest.Bytes == 0 ? null : _flash.Read(oldest.Name), Pace);
        }

        private byte[] UnacknowledgedOf(int index) => index == 0 && _head != null ? _head.ToFile() : Read(_segments.At(index));

        private void DeleteHead()
        {
            _head = null;
            _room.Abandon();
            try
            {
                _segments.DeleteHead();
            }
            catch (OutOfMemoryException)
            {
                // The file is left behind, and is sent again after a restart.
            }
            catch (Exception)
            {
                _flashFailed = true;
            }
        }
    }
}
