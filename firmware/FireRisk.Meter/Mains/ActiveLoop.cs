using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Numerics;
using FireRisk.Meter.Safety;

namespace FireRisk.Meter.Mains
{
    /// <summary>Loop resistance by the test load: when to pulse and how often, one pulse to a step of the main loop.</summary>
    internal sealed class ActiveLoop
    {
        private const int ShortBurst = Burst.LeastPulses + 2;

        // A little under the design's repeatability.
        private const double WantedUncertaintyOhm = 0.0007;

        // No supply is this stiff: the voltage input is not on the circuit that the test load draws from.
        private const double LeastOhm = 0.002;

        private readonly Instrument _instrument;
        private readonly TestLoad _load;
        private readonly Burst _burst = new Burst();
        private BurstCause _cause;
        private bool _requested;
        private bool _hasStarted;
        private long _startedMs;
        private int _planned;
        private int _attempts;
        private int _risenInARow;
        private double _publishedOhm;

        // How much single pulses scatter on this supply. It starts as that of a residential street.
        private double _pulseVariance = 0.004 * 0.004;

        public ActiveLoop(Instrument instrument, TestLoad load)
        {
            _instrument = instrument;
            _load = load;
        }

        private bool IsScheduled => _instrument.LoopIntervalSeconds > 0 && !_instrument.IsOnHold;

        private double KnownOhm => _publishedOhm > 0 ? _publishedOhm : _instrument.Warning.BaselineOhm;

        public void Request()
        {
            Abandon();
            _requested = true;
        }

        /// <summary>
        /// Drops a burst that was interrupted, so that a result never mixes pulses from before and after a visit.
        /// </summary>
        public void Abandon()
        {
            _cause = BurstCause.None;
            _risenInARow = 0;
        }

        public void Step(long nowMs)
        {
            if (_cause != BurstCause.Request && !IsScheduled)
            {
                Abandon();
            }

            if (!_load.Duty.Allows(nowMs) || (_cause == BurstCause.None && !TryStart(nowMs)))
            {
                return;
            }

            // One pulse that shows a large rise earns a second look at once.
            if (_cause == BurstCause.Routine && _risenInARow == 0 && !_load.Budget.Allows(1, nowMs))
            {
                return;
            }

            Take(_load.Pulse(budgeted: _cause != BurstCause.Request), nowMs);
        }

        private bool TryStart(long nowMs)
        {
            int earned = _load.Duty.PulsesEarned(nowMs);
            if (earned < ShortBurst)
            {
                return false;
            }

            if (_requested)
            {
                _requested = false;
                Start(BurstCause.Request, earned, nowMs);
            }
            else if (IsScheduled && (_instrument.Warning.IsConfirming || (!_hasStarted && KnownOhm == 0)))
            {
                StartUrgently(nowMs);
            }
            else if (IsScheduled && (!_hasStarted || nowMs - _startedMs >= _instrument.LoopIntervalSeconds * 1000L))
            {
                StartRoutine(nowMs);
            }

            return _cause != BurstCause.None;
        }

        // An urgent burst that gave nothing is not tried again at once: the next waits for the budget like any other.
        private void StartUrgently(long nowMs)
        {
            if (!_hasStarted || _burst.IsCombined)
            {
                Start(BurstCause.Urgent, ShortBurst, nowMs);
            }
            else
            {
                StartRoutine(nowMs);
            }
        }

        private void StartRoutine(long nowMs)
        {
            double needed = _pulseVariance / (WantedUncertaintyOhm * WantedUncertaintyOhm);
            int affordable = _load.Budget.PulsesAnHour;
            if (affordable >= ShortBurst)
            {
                int pulses = _hasStarted ? (int)Arithmetic.Clamp(needed, ShortBurst, affordable) : ShortBurst;
                StartIfAffordable(pulses, pulses, nowMs);
            }
            else
            {
                // On a weak loop the budget never holds a whole burst, and its pulses come one by one.
                StartIfAffordable(affordable > 0 ? Burst.LeastPulses : Burst.LeastRarePulses, 1, nowMs);
            }
        }

        private void StartIfAffordable(int pulses, int pulsesAtOnce, long nowMs)
        {
            if (_load.Budget.Allows(pulsesAtOnce, nowMs))
            {
                Start(BurstCause.Routine, pulses, nowMs);
            }
        }

        private void Start(BurstCause cause, int pulses, long nowMs)
        {
            _cause = cause;

            // A calibration's bursts are not published, so the schedule starts afresh after it.
            _hasStarted = !_instrument.IsOnHold;
            _startedMs = nowMs;
            _planned = pulses < FrontEnd.TestLoadMaxBurstPulses ? pulses : FrontEnd.TestLoadMaxBurstPulses;
            _attempts = 0;
            _risenInARow = 0;
            _burst.Clear();
        }

        private void Take(PulseOutcome outcome, long nowMs)
        {
            if (outcome is not (PulseOutcome.Measured or PulseOutcome.Disturbed or PulseOutcome.Late) || _load.IsAlwaysLate)
            {
                Abandon();
                _instrument.SelfTest.Request();
                return;
            }

            _attempts++;
            if (outcome == PulseOutcome.Measured)
            {
                _burst.Add(_load.Ohm);
                _risenInARow = _cause == BurstCause.Routine && HasRisen(_load.Ohm) ? _risenInARow + 1 : 0;
            }

            int leastPulses = _planned < Burst.LeastPulses ? _planned : Burst.LeastPulses;
            if (_risenInARow == 2)
            {
                Start(BurstCause.Urgent, ShortBurst, nowMs);
            }
            else if (_attempts >= _planned && _risenInARow == 0 && _burst.TryCombine(leastPulses))
            {
                Abandon();
                Report();
            }
            else if (_attempts == FrontEnd.TestLoadMaxBurstPulses)
            {
                Abandon();
            }
        }

        private bool HasRisen(double ohm)
        {
            double rise = ohm - KnownOhm;
            return KnownOhm > 0 && rise > LocalWarning.LimitOhm(_instrument.RatedAmps) && rise * rise > 25 * _pulseVariance;
        }

        private void Report()
        {
            _pulseVariance += ((_burst.UncertaintyOhm * _burst.UncertaintyOhm * _burst.Kept) - _pulseVariance) / 4;
            _instrument.SelfTest.Record(Faults.LoopSense, _burst.Ohm + (3 * _burst.UncertaintyOhm) > LeastOhm);
            if (_burst.Ohm < LeastOhm)
            {
                return;
            }

            LiveValues live = _instrument.Live;
            live.RawLoopOhm = _burst.Ohm;
            live.LoopOhm = _instrument.Calibration.Apply(Channel.Loop, _burst.Ohm);
            live.LoopUncertaintyOhm = _burst.UncertaintyOhm * live.LoopOhm / _burst.Ohm;
            live.LoopCount++;
            _publishedOhm = _instrument.IsOnHold ? _publishedOhm : _burst.Ohm;
            _instrument.PublishLoop(_burst.Ohm, _burst.UncertaintyOhm, live.LoopOhm / _burst.Ohm, _burst.Kept, false);
        }
    }
}
