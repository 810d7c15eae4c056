using FireRisk.Meter.Runtime;

namespace FireRisk.Meter.Outbox
{
    internal delegate byte[] SegmentContent(int index);

    /// <summary>
    /// Frees one file of a full outbox, in small steps. It sweeps the older half again and again, so recent readings stay
    /// whole and older ones grow sparser with age.
    /// </summary>
    internal sealed class RoomMaker
    {
        private readonly SegmentList _segments;
        private readonly SegmentContent _contentOf;
        private readonly Pace _pace;
        private Thinning _thinning;
        private int _index;
        private int _sweep;
        private int _refusals;

        public RoomMaker(SegmentList segments, SegmentContent contentOf, Pace pace)
        {
            _segments = segments;
            _contentOf = contentOf;
            _pace = pace;
        }

        private int Pairs => _segments.Files - 1;

        // Every pair is full of tests and extremes.
        private bool MustGiveUp => _refusals >= Pairs;

        public void Step()
        {
            if (_thinning == null)
            {
                _index = MustGiveUp ? 0 : ((_sweep % ((Pairs + 1) / 2)) + _refusals) % Pairs;
                _thinning = new Thinning(_contentOf, _index, _pace);
            }
            else if (!_thinning.HasReadAll)
            {
                _thinning.ReadRecord();
            }
            else
            {
                Finish();
            }
        }

        /// <summary>Starts afresh if the work so far rests on the file at <paramref name="index"/>, which has changed.</summary>
        public void Forget(int index)
        {
            if (index == _index || index == _index + 1)
            {
                Abandon();
            }
        }

        public void Abandon() => _thinning = null;

        private void Finish()
        {
            Thinning thinning = _thinning;
            _thinning = null;
            if (!thinning.Choose(MustGiveUp))
            {
                _refusals++;
                return;
            }

            _segments.Merge(_index, thinning);
            _refusals = 0;
            _sweep++;
        }
    }
}
