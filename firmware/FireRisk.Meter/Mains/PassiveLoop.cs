using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Loop;
using FireRisk.Meter.Numerics;

namespace FireRisk.Meter.Mains
{
    /// <summary>Loop resistance by the household's own load steps: at most one reading an hour, each from new steps.</summary>
    internal sealed class PassiveLoop
    {
        private const int ReportEveryMs = 3_600_000;
        private const int EnoughSteps = 12;
        private const double GoodUncertainty = 0.03;

        // Steps gather until they are enough and agree. After this long, fewer and poorer ones will do.
        private const int PatienceMs = 6 * ReportEveryMs;
        private const double WorstUncertainty = 0.15;

        // The best are kept. An estimate from more would take the interpreter over a second.
        private const int MostSteps = 32;

        private readonly Instrument _instrument;
        private readonly PassiveLoopEstimator _estimator = new PassiveLoopEstimator(MostSteps);
        private long _startedMs;
        private long _checkAtMs = ReportEveryMs;
        private double _volts;

        public PassiveLoop(Instrument instrument) => _instrument = instrument;

        /// <summary>
        /// Takes uncalibrated values: the bends of a calibration curve would distort a difference of a volt or two.
        /// </summary>
        public void Add(long nowMs, CycleAverage second)
        {
            _estimator.Add(nowMs / 1000.0, second.Volts, second.Amps, second.Watts);
            _volts = second.Volts > TestLoad.LeastMainsVolts ? second.Volts : _volts;
        }

        public void Interrupt() => _estimator.Interrupt();

        public void Forget()
        {
            _estimator.Interrupt();
            _estimator.Reset();
        }

        public void ReportIfDue(long nowMs)
        {
            if (nowMs < _checkAtMs)
            {
                return;
            }

            _checkAtMs = nowMs + ReportEveryMs;
            bool outOfPatience = nowMs - _startedMs >= PatienceMs;
            bool reported = _estimator.Steps >= (outOfPatience ? PassiveLoopEstimator.FewestSteps : EnoughSteps)
                && TryReport(outOfPatience ? WorstUncertainty : GoodUncertainty);
            if (reported || outOfPatience)
            {
                _estimator.Reset();
                _startedMs = nowMs;
            }
        }

        private bool TryReport(double mostUncertainty)
        {
            LoopEstimate estimate = _estimator.Estimate();
            if (!estimate.IsKnown)
            {
                return false;
            }

            double uncertainty = (estimate.High - estimate.Low) / 2 / Statistics.StudentT95(estimate.Steps - 1);
            if (uncertainty >= mostUncertainty * estimate.Ohm || _volts == 0)
            {
                return false;
            }

            Calibration calibration = _instrument.Calibration;
            double amps = _instrument.RatedAmps / 2;
            double gain = calibration.Apply(Channel.MainsVoltage, _volts) / _volts
                * amps / calibration.Apply(Channel.Current, amps);
            _instrument.PublishLoop(estimate.Ohm, uncertainty, gain, estimate.Steps, true);
            return true;
        }
    }
}
