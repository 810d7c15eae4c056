using System;
using System.Collections;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Loop;
using FireRisk.Meter.Numerics;
using FireRisk.Meter.Probes;
using FireRisk.Meter.Samples;
using FireRisk.Meter.Storage;
using FireRisk.Protocol;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>The measuring half of a monitor: registers in, readings and samples out. It knows no flash or network.</summary>
    internal sealed class PassiveInstrument
    {
        private const int PollEveryMs = 320;
        private const int ProbesEverySeconds = 5;

        // After a longer pause, such as a TLS handshake, the time in between counts as not watched.
        private const int LongestPauseMs = 2_500;

        // A poll this late misses whole seconds. That is a fault once one poll in five is.
        private const int LateMs = 1_000;
        private const int LateWeight = 4;
        private const int LatePollsTolerated = 20 * LateWeight;
        private const int FailureShownMs = 3_600_000;
        private const string Failure = "the board or its flash fails";

        private readonly IMonitorBoard _board;
        private readonly ReadingHandler _publish;
        private readonly ArrayList _finished = new ArrayList();
        private Calibration _calibration = Calibration.Nominal();
        private MeterSettings _meter = new MeterSettings();
        private long _polledMs;
        private long _secondStartedMs;
        private int _secondsToProbes;
        private int _latePolls;
        private bool _hasJustPolled;
        private bool _isTooSlow;
        private bool _deadAtSelfTest;
        private long _failedUntilMs;

        public PassiveInstrument(IMonitorBoard board, ReadingHandler publish)
        {
            _board = board;
            _publish = publish;
            Probes = new ProbeBus(board.Probes);
        }

        public Inputs Inputs { get; private set; }

        public ProbeBus Probes { get; }

        public Temperatures Temperatures { get; } = new Temperatures();

        public Sampler Samples { get; } = new Sampler();

        /// <summary>Until this uptime a calibration is switching loads. Live values go on, and nothing is published.</summary>
        public long HoldUntilMs { get; set; }

        public bool IsSelfTesting { get; private set; } = true;

        /// <summary>What is wrong, in words; null if nothing is.</summary>
        public string Fault { get; private set; }

        public bool HasSelfTested { get; private set; }

        /// <summary>Cheap when nothing has changed.</summary>
        public void Configure(MeterSettings meter, MonitorSettings wiring, Calibration calibration)
        {
            _meter = meter;
            if (Inputs == null || Inputs.Settings != wiring)
            {
                Inputs = new Inputs(_board, wiring);
                Probes.Survey(true);
                IsSelfTesting = true;
            }

            // A reading names one calibration, so all its steps must have had it.
            if (calibration.Id != _calibration.Id)
            {
                ForgetSteps();
            }

            _calibration = calibration;
        }

        /// <summary>Sets the chips up afresh and reads them back, looks for mains, and calls the roll of the probes.</summary>
        public void RequestSelfTest()
        {
            // Requests that came one upon another would otherwise keep the chips from ever measuring.
            if (!IsSelfTesting)
            {
                IsSelfTesting = true;
                Inputs.RestartChips();
                Probes.Survey(false);
            }
        }

        /// <summary>Makes readings of the steps seen so far. Gives null, or the reason why there can be none.</summary>
        public string RequestLoop()
        {
            int mostSteps = 0;
            foreach (PhaseWatch phase in Inputs.Phases)
            {
                mostSteps = phase.Loop.Steps > mostSteps ? phase.Loop.Steps : mostSteps;
                if (phase.Loop.Steps >= PassiveLoopEstimator.FewestSteps)
                {
                    phase.Loop.Request();
                }
            }

            if (mostSteps >= PassiveLoopEstimator.FewestSteps)
            {
                return null;
            }

            return "a monitor has no test load, and has seen " + mostSteps.ToString() + " of the 3 load steps that a new "
                + "reading takes. Switch a kettle on and off twice, 10 s each time";
        }

        /// <summary>Does one short piece of work, and says whether there was any. It never throws.</summary>
        public bool Step()
        {
            long now = 0;
            try
            {
                now = _board.UptimeMs;

                // On a slow processor a poll is always due, and must not keep the readings from ever being made.
                bool pollIsDue = now - _polledMs >= PollEveryMs;
                if ((!pollIsDue || _hasJustPolled) && (PublishOne() || EstimateOne(now) || Probes.Step(now)))
                {
                    _hasJustPolled = false;
                    return true;
                }

                _hasJustPolled = pollIsDue;
                if (pollIsDue)
                {
                    Poll(now);
                }

                return pollIsDue;
            }
            catch (Exception)
            {
                _failedUntilMs = now + FailureShownMs;
                Fault = Failure;
                return false;
            }
        }

        private void Poll(long now)
        {
            NotePace(now - _polledMs);
            if (now - _polledMs > LongestPauseMs)
            {
                Inputs.Discard();
                foreach (PhaseWatch phase in Inputs.Phases)
                {
                    phase.Loop.Interrupt();
                }

                _secondStartedMs = now - PollEveryMs;
            }

            bool secondIsOver = now / 1000 != _polledMs / 1000;
            _polledMs = now;
            Inputs.Poll(now);
            if (secondIsOver)
            {
                EndSecond(now, (int)(now - _secondStartedMs));
                _secondStartedMs = now;
            }
        }

        private void NotePace(long gapMs)
        {
            if (gapMs > LateMs && _latePolls < LatePollsTolerated)
            {
                _latePolls += LateWeight;
            }
            else if (gapMs <= LateMs && _latePolls > 0)
            {
                _latePolls--;
            }

            _isTooSlow = _latePolls >= LatePollsTolerated || (_isTooSlow && _latePolls > 0);
        }

        private void EndSecond(long now, int lengthMs)
        {
            Inputs.EndSecond(_calibration);
            if (Probes.IsSurveyed && (IsSelfTesting || --_secondsToProbes <= 0))
            {
                Temperatures.Update(Probes, Inputs.Settings);
                _secondsToProbes = ProbesEverySeconds;
            }

            Diagnose(now);
            if (now < HoldUntilMs)
            {
                ForgetSteps();
                return;
            }

            CountLoads(now, lengthMs);
            if (Inputs.Phases[0].IsKnown)
            {
                foreach (PhaseWatch phase in Inputs.Phases)
                {
                    phase.AddToLoop(now);
                }

                Samples.Add(Describe(), now, _board.UnixTimeMs);
            }
        }

        private void Diagnose(long now)
        {
            bool hasMeasured = Inputs.Phases[0].IsKnown || Inputs.Chips[0].IsFaulty;
            bool endsSelfTest = IsSelfTesting && hasMeasured && Inputs.AreSettled && Probes.IsSurveyed;
            if (IsSelfTesting && !endsSelfTest && now >= _failedUntilMs)
            {
                return;
            }

            string fault = MonitorFaults.OfInputs(Inputs, endsSelfTest || _deadAtSelfTest);
            _deadAtSelfTest = fault != null && (endsSelfTest || _deadAtSelfTest);
            fault = MonitorFaults.Join(fault, now < _failedUntilMs ? Failure : null);
            fault = MonitorFaults.Join(fault, _isTooSlow ? "the processor is too slow to measure" : null);
            Fault = MonitorFaults.Join(fault, MonitorFaults.OfProbes(Probes, Temperatures));
            if (endsSelfTest)
            {
                IsSelfTesting = false;
                HasSelfTested = true;
            }
        }

        private void CountLoads(long now, int lengthMs)
        {
            foreach (ClampWatch clamp in Inputs.Clamps)
            {
                if (!clamp.IsKnown || clamp.Setting.IsResidual)
                {
                    continue;
                }

                Reading load = clamp.AddLoad(now, lengthMs, _meter.RatedMilliAmps);
                if (load != null)
                {
                    string circuit = clamp.Setting.IsMain ? _meter.Circuit : clamp.Setting.Use;
                    Finish(load, circuit, Inputs.Settings.VoltageOf(clamp.Index));
                }
            }
        }

        private Moment Describe()
        {
            var moment = new Moment(Inputs.Phases.Length);
            for (int i = 0; i < Inputs.Phases.Length; i++)
            {
                Inputs.Phases[i].Describe(moment);
                if (Temperatures.Terminal(i) != Temperatures.Unknown)
                {
                    moment.SetCelsius(i, Temperatures.Terminal(i));
                }
            }

            if (Temperatures.Ambient != Temperatures.Unknown)
            {
                moment.SetAmbientCelsius(Temperatures.Ambient);
            }

            foreach (ClampWatch clamp in Inputs.Clamps)
            {
                if (clamp.IsKnown && clamp.Setting.IsResidual)
                {
                    moment.SetResidualAmps(clamp.Amps);
                }
            }

            return moment;
        }

        private bool EstimateOne(long now)
        {
            for (int i = 0; i < Inputs.Phases.Length; i++)
            {
                PhaseLoop loop = Inputs.Phases[i].Loop;
                if (loop.IsDue(now))
                {
                    Reading reading = loop.Estimate(now);
                    if (reading != null)
                    {
                        Finish(reading, _meter.Circuit, i);
                    }

                    return true;
                }
            }

            return false;
        }

        // Six clamps end their hour in the same second, and each reading is a write to flash: so they take turns.
        private void Finish(Reading reading, string circuit, int voltage)
        {
            long timeMs = _board.UnixTimeMs;
            double celsius = Temperatures.Terminal(voltage);
            reading.Circuit = circuit;
            reading.Phase = Inputs.Phases[voltage].Number;
            reading.Calibration = _calibration.Id;
            reading.TimeMs = timeMs > 0 ? timeMs : Reading.Absent;
            reading.UptimeMs = _board.UptimeMs;
            reading.MilliCelsius = celsius == Temperatures.Unknown ? Reading.Absent : Arithmetic.Round(celsius * 1000);
            _finished.Add(reading);
        }

        private bool PublishOne()
        {
            if (_finished.Count == 0)
            {
                return false;
            }

            var reading = (Reading)_finished[0];
            _finished.RemoveAt(0);
            _publish(reading);
            return true;
        }

        private void ForgetSteps()
        {
            foreach (PhaseWatch phase in Inputs.Phases)
            {
                phase.Loop.Forget();
            }
        }
    }
}
