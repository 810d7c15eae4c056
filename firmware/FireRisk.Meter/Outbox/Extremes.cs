using FireRisk.Protocol;

namespace FireRisk.Meter.Outbox
{
    /// <summary>
    /// Which records hold the highest and lowest resistance, and the highest temperature, overload and current, of each
    /// phase and circuit.
    /// </summary>
    internal sealed class Extremes
    {
        // Further circuits share the last place.
        private const int MostPlaces = 8;
        private const int Scores = 5;

        private readonly string[] _circuits = new string[MostPlaces];
        private readonly byte[] _phases = new byte[MostPlaces];
        private readonly long[] _highest = new long[MostPlaces * Scores];
        private readonly short[] _holders = new short[MostPlaces * Scores];

        public void Add(int record, Reading reading)
        {
            int at = PlaceOf(reading) * Scores;
            if (reading.MicroOhm != Reading.Absent)
            {
                Compare(at, reading.MicroOhm, record);
                Compare(at + 1, long.MaxValue - reading.MicroOhm, record);
            }

            Compare(at + 2, reading.MilliCelsius, record);
            Compare(at + 3, reading.OverloadMs, record);
            Compare(at + 4, reading.PeakMilliAmps, record);
        }

        public void Mark(bool[] records)
        {
            for (int at = 0; at < _holders.Length; at++)
            {
                if (_highest[at] > 0)
                {
                    records[_holders[at]] = true;
                }
            }
        }

        private void Compare(int at, long score, int record)
        {
            if (score > _highest[at])
            {
                _highest[at] = score;
                _holders[at] = (short)record;
            }
        }

        private int PlaceOf(Reading reading)
        {
            for (int place = 0; place < MostPlaces - 1; place++)
            {
                if (_circuits[place] == null)
                {
                    _circuits[place] = reading.Circuit;
                    _phases[place] = (byte)reading.Phase;
                }

                if (_phases[place] == reading.Phase && _circuits[place] == reading.Circuit)
                {
                    return place;
                }
            }

            return MostPlaces - 1;
        }
    }
}
