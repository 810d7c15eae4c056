using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Loop;
using FireRisk.Meter.Numerics;

namespace FireRisk.Meter.Mains
{
    /// <summary>Loop resistance by the household's own load steps: at most one reading an hour, each from new steps.</summary>
    internal sealed class PassiveLoop
    {
        // The best are kept. An estimate from more would take the interpreter over a second.
        private const int MostSteps = 32;

        private readonly Instrument _instrument;
        private readonly PassiveLoopEstimator _estimator = new PassiveLoopEstimator(MostSteps);
        private readonly PassiveSchedule _schedule = new PassiveSchedule();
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
            if (!_schedule.IsDue(nowMs))
            {
                return;
            }

            bool reported = _estimator.Steps >= _schedule.StepsNeeded(nowMs) && TryReport(_schedule.MostUncertainty(nowMs));
            if (_schedule.Finish(nowMs, reported))
            {
                _estimator.Reset();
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
