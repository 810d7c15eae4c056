using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Safety;
using FireRisk.Protocol;

namespace FireRisk.Meter.Insulation
{
    /// <summary>
    /// A test from its request to proved discharge. The request comes first and ARM second, so that high voltage follows a
    /// person's press at once and never a message. Every ending, and every start of the meter, goes through discharge.
    /// </summary>
    public sealed class InsulationTest
    {
        public const int ArmWithinMs = 120_000;
        public const int CalibrationPointSeconds = 8;
        public const int AnyRange = -1;

        private const int DischargeLimitMs = 10_000;
        private const int RecheckMs = 2_000;

        private readonly IBoard _board;
        private readonly Instrument _instrument;
        private readonly Interlock _interlock;
        private readonly InsulationChannel _channel;
        private TestRun _run;
        private long _deadlineMs;
        private int _lowWindows;
        private bool _switchedOff;
        private bool _dead;

        internal InsulationTest(IBoard board, Instrument instrument)
        {
            _board = board;
            _instrument = instrument;
            _interlock = new Interlock(board);
            _channel = new InsulationChannel(board, _interlock);
        }

        public TestPhase Phase { get; private set; } = TestPhase.Discharging;

        public TestOutcome Outcome { get; private set; }

        /// <summary>The source is off, the terminals were measured to be discharged, and no mains is on them.</summary>
        public bool IsSafe => _dead && Phase is TestPhase.Idle or TestPhase.WaitingForArm;

        /// <summary>Time since the voltage was applied to the circuit.</summary>
        public int ElapsedMs => _run == null ? 0 : _run.ElapsedMs;

        public InsulationSample Latest => _channel.Latest;

        /// <summary>The reading of the last request, once it is completed.</summary>
        public Reading Result => Outcome == TestOutcome.Completed ? _run.Result : null;

        /// <summary>The test has the meter to itself.</summary>
        internal bool IsBusy => Phase is not (TestPhase.Idle or TestPhase.NotSafe);

        /// <summary>From the request until the source is off for good.</summary>
        internal bool IsTesting => IsArmed || Phase == TestPhase.WaitingForArm;

        private bool IsArmed => Phase is TestPhase.Checking or TestPhase.Measuring;

        /// <summary>Asks for a test of 60 or 600 s at 250 or 500 V. It starts only if a person then presses ARM.</summary>
        public bool Request(int volts, int seconds, string circuit) =>
            seconds is 60 or 600 && ReadingJson.IsCircuitName(circuit)
            && Request(volts, seconds, new Reading { Kind = ReadingKind.Insulation, Volts = volts, Circuit = circuit }, AnyRange);

        /// <summary>
        /// Asks for one sample, left in <see cref="Latest"/> and never published. It skips the reference resistor, or a
        /// meter that has drifted could not be calibrated again.
        /// </summary>
        /// <param name="range">The current range to hold, or <see cref="AnyRange"/>. One that clips ends as unsteady.</param>
        public bool RequestCalibrationPoint(int volts, int range = AnyRange) =>
            range is >= AnyRange and < FrontEnd.RangeCount && Request(volts, CalibrationPointSeconds, null, range);

        public void Stop() => Abort(TestOutcome.Stopped);

        /// <summary>Adjusts the test that was just requested. None of it can make a test longer.</summary>
        internal void Adjust(bool keep, long stopBelowKiloOhm, long stopFromKiloOhm)
        {
            _run.IsKept = keep;
            if (!keep && _run.Result != null)
            {
                // The outbox will not number it, and a reading without numbers is refused.
                _run.Result.Boot = _run.Result.Seq = 0;
                _run.Result.UptimeMs = _board.UptimeMs;
            }

            _run.StopBelowKiloOhm = stopBelowKiloOhm;
            _run.StopFromKiloOhm = stopFromKiloOhm;
        }

        /// <summary>After an exception nothing is known, so nothing is shown as safe until a whole step has worked.</summary>
        internal void Fail()
        {
            _dead = false;
            Abort(TestOutcome.MeterFault);
            _board.Drive(Output.SafeLamp, false);
        }

        /// <summary>Measures the three inputs with the source off, for the self-test.</summary>
        internal bool ReadsZero() => _channel.Average(InsulationChannel.WindowMs, false) && _channel.IsAtZero;

        internal void Step()
        {
            if (Phase == TestPhase.WaitingForArm)
            {
                WaitForArm();
            }
            else if (IsArmed)
            {
                Continue(_run.Step());
            }
            else if (Phase == TestPhase.Discharging || (Phase == TestPhase.NotSafe && _board.UptimeMs >= _deadlineMs))
            {
                ProveDischarge();
            }

            // The live detector sees only negative half-waves: not a DC supply, a charged cable or the meter's own source.
            _dead = _board.IsHigh(Input.CircuitDead);
            if (IsSafe && !_channel.StaysDischarged())
            {
                End(Phase == TestPhase.WaitingForArm ? TestOutcome.CircuitLive : Outcome);
            }

            _board.Drive(Output.SafeLamp, IsSafe);
        }

        private bool Request(int volts, int seconds, Reading result, int range)
        {
            if (Phase != TestPhase.Idle || volts is not (250 or 500))
            {
                return false;
            }

            Calibration calibration = _instrument.Calibration;
            _run = new TestRun(_board, _interlock, _channel, calibration, volts, seconds, result) { HeldRange = range };
            if (result != null)
            {
                result.Calibration = calibration.Id;
            }

            _interlock.AwaitPress();
            _deadlineMs = _board.UptimeMs + ArmWithinMs;
            Outcome = TestOutcome.None;
            Phase = TestPhase.WaitingForArm;
            return true;
        }

        private void Abort(TestOutcome outcome)
        {
            if (IsTesting)
            {
                End(outcome);
            }
        }

        private void WaitForArm()
        {
            if (!_board.IsHigh(Input.StopReleased))
            {
                End(TestOutcome.Stopped);
            }
            else if (_board.UptimeMs > _deadlineMs)
            {
                End(TestOutcome.NotArmed);
            }
            else if (_instrument.MayStall)
            {
                // The lamp stays dark and ARM does nothing until the network has finished connecting.
                _interlock.AwaitPress();
                _board.Sleep(20);
            }
            else if (_interlock.TryArm(_run.ArmingMs))
            {
                Phase = TestPhase.Checking;
                Continue(_run.Begin());
            }
            else
            {
                // A blinking lamp asks for the press.
                _board.Drive(Output.ArmedLamp, _board.UptimeMs % 1000 < 200);
                _board.Sleep(20);
            }
        }

        private void Continue(TestOutcome outcome)
        {
            if (outcome == TestOutcome.ReferenceFailed || (_run.IsOnCircuit && _run.Result != null))
            {
                _instrument.SelfTest.Record(Faults.InsulationReference, outcome != TestOutcome.ReferenceFailed);
            }

            if (outcome == TestOutcome.None)
            {
                Phase = _run.IsOnCircuit ? TestPhase.Measuring : TestPhase.Checking;
                return;
            }

            End(outcome);
            if (Result != null && _run.IsKept)
            {
                _instrument.Publish(Result);
            }
        }

        private void End(TestOutcome outcome)
        {
            // The state changes first: if the board throws here, the next step switches off again.
            Outcome = outcome;
            Phase = TestPhase.Discharging;
            _switchedOff = false;
            _interlock.Open();
        }

        private void ProveDischarge()
        {
            if (!_switchedOff)
            {
                _interlock.Open();
                _board.Sleep(FrontEnd.RelaySettleMs);
                _board.Drive(Output.Reference, false);
                _channel.SelectRange(0);
                _deadlineMs = _board.UptimeMs + DischargeLimitMs;
                _lowWindows = 0;
                _switchedOff = true;
            }

            // Three in a row outlast the input filters, which lag a charged circuit when the reference relay lets go.
            int lowBefore = _lowWindows;
            _lowWindows = 0;
            _lowWindows = _channel.Average(InsulationChannel.WindowMs, false) && _channel.IsDischarged ? lowBefore + 1 : 0;
            if (_lowWindows == 3)
            {
                Phase = TestPhase.Idle;
                _instrument.SelfTest.Record(Faults.Discharge, true);
            }
            else if (_lowWindows == 0 && _board.UptimeMs >= _deadlineMs)
            {
                Phase = TestPhase.NotSafe;
                _deadlineMs = _board.UptimeMs + RecheckMs;
                _instrument.SelfTest.Record(Faults.Discharge, false);
            }
        }
    }
}
