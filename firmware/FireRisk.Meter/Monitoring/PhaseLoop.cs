using FireRisk.Meter.Loop;
using FireRisk.Meter.Numerics;
using FireRisk.Protocol;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>One phase's loop from the household's steps. Each reading is from new steps.</summary>
    internal sealed class PhaseLoop
    {
        // Few enough that one estimate fits in a step. Past it, a better step replaces the poorest.
        private const int MostSteps = 32;

        private readonly PassiveLoopEstimator _estimator = new PassiveLoopEstimator(MostSteps);
        private readonly PassiveSchedule _schedule = new PassiveSchedule();

        /// <summary>The voltage rose with the load, at the last estimate that could tell.</summary>
        public bool IsReversed { get; private set; }

        /// <summary>The last result, or null.</summary>
        public Reading Latest { get; private set; }

        /// <summary>Results since the start.</summary>
        public int Count { get; private set; }

        public int Steps => _estimator.Steps;

        public void Add(long nowMs, double volts, double amps, double watts) =>
            _estimator.Add(nowMs / 1000.0, volts, amps, watts);

        public void Interrupt() => _estimator.Interrupt();

        public void Forget()
        {
            _estimator.Interrupt();
            _estimator.Reset();
        }

        public void Request() => _schedule.Request();

        public bool IsDue(long nowMs) => _schedule.IsDue(nowMs);

        /// <summary>Null unless the steps are enough and agree.</summary>
        public Reading Estimate(long nowMs)
        {
            Reading reading = null;
            bool spent = false;
            if (_estimator.Steps >= _schedule.StepsNeeded(nowMs))
            {
                LoopEstimate estimate = _estimator.Estimate();
                reading = ReadingOf(estimate, _schedule.MostUncertainty(nowMs));

                // A reversed clamp's steps would outvote those from after it is turned round.
                spent = reading != null || estimate.IsReversed;
            }

            if (_schedule.Finish(nowMs, spent))
            {
                _estimator.Reset();
            }

            return reading;
        }

        private Reading ReadingOf(LoopEstimate estimate, double mostUncertainty)
        {
            IsReversed = estimate.IsReversed || (IsReversed && !estimate.IsKnown);
            if (!estimate.IsKnown)
            {
                return null;
            }

            double uncertainty = (estimate.High - estimate.Low) / 2 / Statistics.StudentT95(estimate.Steps - 1);
            if (uncertainty >= mostUncertainty * estimate.Ohm)
            {
                return null;
            }

            long microOhm = Arithmetic.Round(estimate.Ohm * 1e6);
            bool overRange = microOhm > ReadingJson.MostMicroOhm;
            Count++;
            return Latest = new Reading
            {
                Kind = ReadingKind.Loop,
                MicroOhm = overRange ? ReadingJson.MostMicroOhm : microOhm,
                OverRange = overRange ? OverRange.Loop : OverRange.None,
                UncertaintyMicroOhm = Arithmetic.Round(uncertainty * 1e6),
                Steps = estimate.Steps,
                Passive = true,
            };
        }
    }
}
