using FireRisk.Meter.Numerics;

namespace FireRisk.Meter.Safety
{
    /// <summary>
    /// What the pulses that nobody asked for may cost a home: energy, and flicker. Flicker is counted as in IEC 61000-3-3's
    /// analytical method: each pulse has an impression time, and Pst is (their sum in 10 minutes / 600 s)^(1/3.2).
    /// </summary>
    internal sealed class PulseBudget
    {
        // 3.7 kWh a year, which leaves room for the errors of a meter.
        private const double MeanWatts = 0.42;
        private const double MostJoules = 3_600 * MeanWatts;
        private const double JoulesAtStart = 600;

        // Ten minutes then hold at most 576 s, and two hours 1,632 s. Pst 1 is 600 s, and Plt 0.65 is 1,814 s.
        private const double ImpressionPerSecond = 0.16;
        private const double MostImpressionSeconds = 480;

        // A dip of 50 to 70 ms is near the eye's most sensitive rhythm, and counts as a single step of this many times its depth.
        private const double ShapeFactor = 1.45;

        private const long PltPeriodMs = 7_200_000;
        private const long LongestFlickerWaitMs = 8 * 3_600_000L;
        private const long LongestEnergyWaitMs = 48 * 3_600_000L;

        private readonly Allowance _energy;
        private readonly Allowance _flicker;
        private double _pulseJoules = 60;
        private double _pulseImpressionSeconds;
        private long _aloneUntilMs;

        public PulseBudget(long nowMs)
        {
            _energy = new Allowance(MeanWatts, MostJoules, JoulesAtStart, nowMs);
            _flicker = new Allowance(ImpressionPerSecond, MostImpressionSeconds, MostImpressionSeconds, nowMs);
        }

        /// <summary>How many pulses like the last an hour earns.</summary>
        public int PulsesAnHour
        {
            get
            {
                double byEnergy = 3_600 * MeanWatts / _pulseJoules;
                double impression = Arithmetic.Max(_pulseImpressionSeconds, 1);
                return (int)Arithmetic.Min(byEnergy, MostImpressionSeconds / impression);
            }
        }

        public bool Allows(int pulses, long nowMs) =>
            nowMs >= _aloneUntilMs && _energy.Covers(pulses * _pulseJoules, nowMs)
            && _flicker.Covers(pulses * _pulseImpressionSeconds, nowMs);

        /// <summary>Learns from any pulse what the next will cost.</summary>
        /// <param name="dipShare">The fall in voltage, as a share of it.</param>
        public void Note(double watts, long lengthMs, double dipShare)
        {
            // The triac waits for a zero crossing at both ends, so on average it conducts for as long as it is asked to.
            _pulseJoules = Arithmetic.Max(1, watts * lengthMs / 1000);

            // 2.3 s × percent^3.2. The fourth root stands in for the fifth, and errs high wherever flicker is the limit.
            double percent = 100 * ShapeFactor * Arithmetic.Max(0, dipShare);
            _pulseImpressionSeconds = 2.3 * percent * percent * percent * Arithmetic.Sqrt(Arithmetic.Sqrt(percent));
        }

        /// <summary>Charges for the pulse last noted.</summary>
        public void Spend(long nowMs)
        {
            _energy.Spend(_pulseJoules, nowMs, LongestEnergyWaitMs);
            _flicker.Spend(_pulseImpressionSeconds, nowMs, LongestFlickerWaitMs);

            // On so weak a loop one pulse is most of what two hours may hold.
            _aloneUntilMs = _pulseImpressionSeconds > MostImpressionSeconds ? nowMs + PltPeriodMs + 1_000 : 0;
        }
    }
}
