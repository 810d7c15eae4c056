using FireRisk.Meter.Board;

namespace FireRisk.Meter.Mains
{
    /// <summary>The mean of some results of the metering chip. Its values mean nothing while it is empty.</summary>
    internal sealed class CycleAverage
    {
        private readonly MainsCycle _cycle = new MainsCycle();
        private double _volts;
        private double _amps;
        private double _watts;
        private double _testLoadAmps;

        public int Count { get; private set; }

        public double Volts => _volts / Count;

        public double Amps => _amps / Count;

        public double Watts => _watts / Count;

        public double TestLoadAmps => _testLoadAmps / Count;

        public bool IsDegraded => _cycle.IsDegraded;

        public void Clear()
        {
            _volts = _amps = _watts = _testLoadAmps = 0;
            Count = 0;
        }

        /// <summary>Clears, then reads.</summary>
        public bool Refill(IBoard board, int count)
        {
            Clear();
            return Read(board, count);
        }

        /// <summary>Adds the next <paramref name="count"/> results. False if the chip failed.</summary>
        public bool Read(IBoard board, int count)
        {
            for (int i = 0; i < count; i++)
            {
                if (!board.ReadCycle(_cycle))
                {
                    return false;
                }

                _volts += _cycle.Volts;
                _amps += _cycle.Amps;
                _watts += _cycle.Watts;
                _testLoadAmps += _cycle.TestLoadAmps;
                Count++;
            }

            return true;
        }
    }
}
