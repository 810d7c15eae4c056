using FireRisk.Meter.Numerics;

namespace FireRisk.Meter.Loop
{
    /// <summary>The load steps seen so far, and the one resistance that they agree on.</summary>
    internal sealed class LoadSteps
    {
        // Tukey's biweight: a step this many deviations out, as when a neighbour switches at the same moment, has no say.
        private const double BiweightCutoff = 5;

        // The reactance of the reference supply of IEC TR 60725 (0.4 + j0.25 Ω) stands for the most that a loop has.
        private const double LargestReactanceOhm = 0.25;
        private const double LargestReactanceShare = 0.625;

        private readonly double[] _ohm;

        // Each step's precision: the current that a step of usual quality would need, to tell as much.
        private readonly double[] _worthAmps;
        private readonly double[] _reactiveShare;
        private readonly double[] _idleVolts;
        private readonly double[] _scratch;

        public LoadSteps(int capacity)
        {
            _ohm = new double[capacity];
            _worthAmps = new double[capacity];
            _reactiveShare = new double[capacity];
            _idleVolts = new double[capacity];
            _scratch = new double[capacity];
        }

        public int Count { get; private set; }

        public void Clear() => Count = 0;

        /// <param name="intervals">The time between the two levels, in sample intervals.</param>
        public void Add(LoadLevel before, LoadLevel after, double intervals)
        {
            double amps = after.InPhaseAmps - before.InPhaseAmps;

            // A large resistive load hides the reactive current of whatever else is running, which has not therefore stopped.
            double reactiveAmps = (amps > 0 ? after : before).ReactiveAmps > 0 ? after.ReactiveAmps - before.ReactiveAmps : 0;

            // Noise, wander and a motor's drop across the loop's reactance; about 1 for a clean step between long plateaus.
            double variance =
                (0.5 / before.Samples) + (0.5 / after.Samples) + (intervals / 8) + (reactiveAmps * reactiveAmps / 10);
            double worthAmps = Arithmetic.Abs(amps) / Arithmetic.Sqrt(variance);

            int slot = Count < _ohm.Length ? Count++ : PoorestBelow(worthAmps);
            if (slot >= 0)
            {
                _ohm[slot] = (before.Volts - after.Volts) / amps;
                _worthAmps[slot] = worthAmps;
                _reactiveShare[slot] = reactiveAmps / amps;
                _idleVolts[slot] = amps > 0 ? before.Volts : after.Volts;
            }
        }

        public LoopEstimate Fit(double resolutionVolts)
        {
            // Rounding both levels to the voltmeter's last digit has this deviation, however well the steps seem to agree.
            double roundingVolts = resolutionVolts / Arithmetic.Sqrt(6);
            System.Array.Copy(_ohm, _scratch, Count);
            double ohm = Statistics.Median(_scratch, Count);
            double cutoffVolts = 0;
            for (int pass = 0; pass < 12; pass++)
            {
                if (pass < 3)
                {
                    // A median of few distances is often far too small, and would throw good steps away.
                    double scatterVolts = Scatter(ohm) * (1 + (5.0 / Count));
                    cutoffVolts = BiweightCutoff * Arithmetic.Max(scatterVolts, Arithmetic.Max(roundingVolts, 0.01));
                }

                ohm = Reweigh(ohm, cutoffVolts);
            }

            return WithInterval(ohm, cutoffVolts, resolutionVolts, roundingVolts);
        }

        private int PoorestBelow(double worthAmps)
        {
            int poorest = -1;
            for (int i = 0; i < Count; i++)
            {
                if (_worthAmps[i] < worthAmps)
                {
                    worthAmps = _worthAmps[i];
                    poorest = i;
                }
            }

            return poorest;
        }

        private double Scatter(double ohm)
        {
            for (int i = 0; i < Count; i++)
            {
                _scratch[i] = (_ohm[i] - ohm) * _worthAmps[i];
            }

            return Statistics.RobustDeviation(_scratch, Count, 0);
        }

        // 1 for a step that agrees with the resistance, falling to 0 at the cutoff.
        private double Agreement(int step, double ohm, double cutoffVolts)
        {
            double distance = (_ohm[step] - ohm) * _worthAmps[step] / cutoffVolts;
            return Arithmetic.Max(0, 1 - (distance * distance));
        }

        private double Reweigh(double ohm, double cutoffVolts)
        {
            double sum = 0, total = 0;
            for (int i = 0; i < Count; i++)
            {
                double root = Agreement(i, ohm, cutoffVolts) * _worthAmps[i];
                sum += root * root * _ohm[i];
                total += root * root;
            }

            return total > 0 ? sum / total : ohm;
        }

        private LoopEstimate WithInterval(double ohm, double cutoffVolts, double resolutionVolts, double roundingVolts)
        {
            int used = 0, supplyLevels = 0;
            double total = 0, slope = 0, squares = 0, neighbours = 0, reactiveShare = 0, lastPull = 0, lastIdleVolts = 0;
            for (int i = 0; i < Count; i++)
            {
                double agreement = Agreement(i, ohm, cutoffVolts);
                if (agreement == 0)
                {
                    continue;
                }

                double precision = _worthAmps[i] * _worthAmps[i];
                double weight = agreement * agreement * precision;
                double pull = weight * (_ohm[i] - ohm);
                used++;
                total += weight;
                slope += precision * agreement * ((5 * agreement) - 4);
                squares += pull * pull / precision;
                neighbours += pull * lastPull;
                reactiveShare += weight * _reactiveShare[i];
                lastPull = pull;
                if (Arithmetic.Abs(_idleVolts[i] - lastIdleVolts) >= 0.9 * resolutionVolts)
                {
                    supplyLevels++;
                    lastIdleVolts = _idleVolts[i];
                }
            }

            if (used >= PassiveLoopEstimator.FewestSteps && slope > 0)
            {
                // Huber's variance of an M-estimate. An "on" and its "off" may share samples, so neighbours can err together.
                double variance = ((squares * total / (used - 1)) + Arithmetic.Max(0, 2 * neighbours)) / (slope * slope);

                // Rounding averages out only as far as the supply moves across the voltmeter's digits: three fresh
                // roundings to a digit.
                double roundings = Arithmetic.Clamp((3 * supplyLevels) - 2, 1, used);
                double roundingVariance = roundingVolts * roundingVolts * used / (total * roundings);
                double margin = Arithmetic.Max(
                    Statistics.StudentT95(used - 1) * Arithmetic.Sqrt(variance), 2 * Arithmetic.Sqrt(roundingVariance));

                // Reactive current lowers the voltage too. That errs one way, however many steps there are.
                double reactiveOhm = Arithmetic.Min(LargestReactanceOhm, LargestReactanceShare * ohm) * reactiveShare / total;
                if (margin < ohm / 2)
                {
                    double wider = Arithmetic.Sqrt((margin * margin) + (reactiveOhm * reactiveOhm));
                    double low = ohm - (reactiveOhm > 0 ? wider : margin);
                    return new LoopEstimate(ohm, Arithmetic.Max(0, low), ohm + (reactiveOhm > 0 ? margin : wider), used);
                }

                if (ohm + margin < 0)
                {
                    return new LoopEstimate("The voltage rises with the load. Is the current clamp reversed?", used)
                    {
                        IsReversed = true,
                    };
                }
            }

            return new LoopEstimate(
                "The voltage does not follow the load steps closely enough. It takes more or larger steps.", used);
        }
    }
}
