using FireRisk.Meter.Board;
using FireRisk.Meter.Numerics;

namespace FireRisk.Meter.Mains
{
    /// <summary>The pulses of one active measurement, and their mean without those that a neighbour's load spoiled.</summary>
    internal sealed class Burst
    {
        /// <summary>Fewer good pulses than this give no result.</summary>
        public const int LeastPulses = 6;

        /// <summary>The same on a loop so weak that pulses come hours apart. Its dips dwarf the supply's noise.</summary>
        public const int LeastRarePulses = 3;

        // For normal noise, 5 median absolute deviations are 3.4 standard deviations.
        private const double OutlierDeviations = 5;

        private readonly double[] _ohms = new double[FrontEnd.TestLoadMaxBurstPulses];
        private readonly double[] _deviations = new double[FrontEnd.TestLoadMaxBurstPulses];
        private int _count;

        public double Ohm { get; private set; }

        /// <summary>The standard error of <see cref="Ohm"/>.</summary>
        public double UncertaintyOhm { get; private set; }

        public int Kept { get; private set; }

        /// <summary>It has given a result since it was last cleared.</summary>
        public bool IsCombined { get; private set; }

        public void Clear()
        {
            _count = 0;
            IsCombined = false;
        }

        public void Add(double ohm) => _ohms[_count++] = ohm;

        public bool TryCombine(int leastPulses)
        {
            if (_count < leastPulses)
            {
                return false;
            }

            double median = Statistics.Median(_ohms, _count);
            for (int i = 0; i < _count; i++)
            {
                _deviations[i] = Arithmetic.Abs(_ohms[i] - median);
            }

            double limit = OutlierDeviations * Statistics.Median(_deviations, _count);
            double sum = 0, squares = 0;
            Kept = 0;
            for (int i = 0; i < _count; i++)
            {
                double deviation = _ohms[i] - median;
                if (Arithmetic.Abs(deviation) <= limit)
                {
                    sum += deviation;
                    squares += deviation * deviation;
                    Kept++;
                }
            }

            // At least half of the pulses lie within one median deviation, so Kept is 2 or more.
            Ohm = median + (sum / Kept);
            UncertaintyOhm = Arithmetic.Sqrt(Arithmetic.Abs(squares - (sum * sum / Kept)) / (Kept - 1) / Kept);
            IsCombined = Kept >= leastPulses;
            return IsCombined;
        }
    }
}
