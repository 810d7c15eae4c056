using FireRisk.Meter.Board;
using FireRisk.Meter.Numerics;
using FireRisk.Meter.Safety;

namespace FireRisk.Meter.Mains
{
    /// <summary>The only code that switches the test load on: one pulse, with the mains before, during and after it.</summary>
    internal sealed class TestLoad
    {
        public const double LeastMainsVolts = 80;

        // The hardware ends a pulse by itself soon after this, and the reading would then be of no pulse.
        private const int LatestMs = FrontEnd.TestLoadPulseLimitMs - 30;
        private const int ResultsPerSide = 2;
        private const int LateInARowToGiveUp = 3;
        private const double MostAmpsWhenOff = 0.3;
        private const double MostHouseholdStepAmps = 0.2;

        // Wide enough for an uncalibrated chip and a hot resistor.
        private const double ResistanceTolerance = 0.2;

        private readonly IBoard _board;

        // Null on a board that has none.
        private readonly ILoadDisconnect _disconnect;
        private readonly CycleAverage _before = new CycleAverage();
        private readonly CycleAverage _during = new CycleAverage();
        private readonly CycleAverage _after = new CycleAverage();
        private long _lengthMs;
        private int _lateInARow;
        private bool _mayBeConnected = true;

        public TestLoad(IBoard board)
        {
            _board = board;
            _disconnect = board as ILoadDisconnect;
            Duty = new DutyLimit(board.UptimeMs);
            Budget = new PulseBudget(board.UptimeMs);
        }

        public DutyLimit Duty { get; }

        public PulseBudget Budget { get; }

        public bool HasDisconnect => _disconnect != null;

        public bool IsAlwaysLate => _lateInARow >= LateInARowToGiveUp;

        /// <summary>The uncalibrated loop resistance by the last pulse that was <see cref="PulseOutcome.Measured"/>.</summary>
        public double Ohm { get; private set; }

        /// <summary>Call it only when <see cref="Duty"/> allows.</summary>
        /// <param name="budgeted">False for a pulse that a person asked for.</param>
        public PulseOutcome Pulse(bool budgeted)
        {
            PulseOutcome outcome = LookFirst();
            if (outcome == PulseOutcome.Measured)
            {
                try
                {
                    Connect();
                    outcome = PulseConnected();
                }
                finally
                {
                    SwitchOff();
                }

                if (budgeted)
                {
                    Budget.Spend(_board.UptimeMs);
                }
            }

            _lateInARow = outcome == PulseOutcome.Late ? _lateInARow + 1 : 0;
            return outcome;
        }

        /// <summary>Fires the triac with the relay open. Call it only when <see cref="Duty"/> allows.</summary>
        public PulseOutcome ProveDisconnect()
        {
            PulseOutcome outcome = LookFirst();
            if (outcome is not (PulseOutcome.Measured or PulseOutcome.Late))
            {
                return outcome;
            }

            if (!Fire())
            {
                return PulseOutcome.ChipFailed;
            }

            if (_during.TestLoadAmps > MostAmpsWhenOff)
            {
                return PulseOutcome.DisconnectStuck;
            }

            // After the hardware's own limit there would be no current in any case.
            return _lengthMs > LatestMs ? PulseOutcome.Late : PulseOutcome.Disconnected;
        }

        /// <summary>The triac goes first, so that the relay opens with no current unless the triac has failed.</summary>
        public void SwitchOff()
        {
            _board.Drive(Output.TestLoad, false);
            if (_mayBeConnected)
            {
                _disconnect?.ConnectLoad(false);
                _mayBeConnected = false;
            }
        }

        // Gives Measured if there is reason to go on.
        private PulseOutcome LookFirst()
        {
            long start = _board.UptimeMs;
            if (!_before.Refill(_board, 1))
            {
                return PulseOutcome.ChipFailed;
            }

            if (_before.TestLoadAmps > MostAmpsWhenOff)
            {
                return HasDisconnect ? PulseOutcome.DisconnectStuck : PulseOutcome.LoadWrong;
            }

            if (_before.Volts is < LeastMainsVolts or > OverVoltage.LimitVolts)
            {
                return PulseOutcome.NoMains;
            }

            return _board.UptimeMs - start > LatestMs - FrontEnd.TestLoadSettleMs ? PulseOutcome.Late : PulseOutcome.Measured;
        }

        private void Connect()
        {
            if (HasDisconnect)
            {
                _mayBeConnected = true;
                _disconnect.ConnectLoad(true);
                _board.Sleep(FrontEnd.RelaySettleMs + FrontEnd.TestLoadSettleMs);
            }
        }

        private PulseOutcome PulseConnected()
        {
            if (!_before.Refill(_board, ResultsPerSide))
            {
                return PulseOutcome.ChipFailed;
            }

            if (_before.TestLoadAmps > MostAmpsWhenOff)
            {
                // The triac is shorted, and has conducted since the relay closed.
                Duty.Spend(_board.UptimeMs, FrontEnd.TestLoadPulseLimitMs, _before.Volts);
                return PulseOutcome.LoadWrong;
            }

            bool read = Fire();
            _board.Sleep(FrontEnd.TestLoadSettleMs);
            if (!read || !_after.Refill(_board, ResultsPerSide))
            {
                return PulseOutcome.ChipFailed;
            }

            return _lengthMs > LatestMs ? PulseOutcome.Late : Evaluate();
        }

        private bool Fire()
        {
            long start = _board.UptimeMs;
            try
            {
                _board.Drive(Output.TestLoad, true);
                _board.Sleep(FrontEnd.TestLoadSettleMs);
                return ReadDuring();
            }
            finally
            {
                EndPulse(start);
            }
        }

        private void EndPulse(long startMs)
        {
            try
            {
                _board.Drive(Output.TestLoad, false);
            }
            finally
            {
                _lengthMs = _board.UptimeMs - startMs;
                Duty.Spend(startMs + _lengthMs, _lengthMs, _before.Volts);
            }
        }

        // Bounded by time: only a processor that keeps up with the chip takes a second result.
        private bool ReadDuring()
        {
            const int HalfMs = (FrontEnd.TestLoadPulseMs - FrontEnd.TestLoadSettleMs) / 2;
            long start = _board.UptimeMs;
            return _during.Refill(_board, 1) && (_board.UptimeMs - start > HalfMs || _during.Read(_board, 1));
        }

        private PulseOutcome Evaluate()
        {
            if (_during.Volts < LeastMainsVolts / 2 || _before.Volts < LeastMainsVolts || _after.Volts < LeastMainsVolts)
            {
                return PulseOutcome.NoMains;
            }

            double error = (_during.TestLoadAmps * FrontEnd.TestLoadOhm / _during.Volts) - 1;
            if (error is < -ResistanceTolerance or > ResistanceTolerance || _after.TestLoadAmps > MostAmpsWhenOff)
            {
                return PulseOutcome.LoadWrong;
            }

            // The mean of before and after cancels a supply that drifts in a straight line through the pulse.
            double idleVolts = (_before.Volts + _after.Volts) / 2;
            double dropVolts = idleVolts - _during.Volts;
            double householdAmps = (_before.Amps + _after.Amps) / 2;

            // The drop makes a running heater draw less, which hides part of the step: 2 % for 10 A on 0.5 Ω.
            double powerFactor = householdAmps > 0.1 ? _before.Watts / (_before.Volts * householdAmps) : 0;
            double stepAmps = _during.TestLoadAmps + (Arithmetic.Clamp(powerFactor, -1, 1) * (_during.Amps - householdAmps));
            if (_after.Amps - _before.Amps is > MostHouseholdStepAmps or < -MostHouseholdStepAmps
                || stepAmps < _during.TestLoadAmps / 2)
            {
                return PulseOutcome.Disturbed;
            }

            Budget.Note(_during.Volts * _during.TestLoadAmps, _lengthMs, dropVolts / idleVolts);
            Ohm = dropVolts / stepAmps;
            return PulseOutcome.Measured;
        }
    }
}
