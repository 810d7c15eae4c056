using System;
using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Insulation;
using FireRisk.Meter.Mains;
using FireRisk.Meter.Numerics;
using FireRisk.Meter.Safety;
using FireRisk.Meter.Samples;
using FireRisk.Protocol;

namespace FireRisk.Meter
{
    /// <summary>The measuring half of the meter: raw samples in, readings out. It knows nothing of flash or network.</summary>
    public sealed class Instrument
    {
        private const int TemperatureEveryMs = 10_000;
        private const int RestAfterFailureMs = 100;
        private const int BlindSeconds = 5;

        private readonly IBoard _board;
        private readonly ReadingHandler _publish;
        private readonly TestLoad _testLoad;
        private readonly ActiveLoop _active;
        private readonly LoopSelfTest _loopSelfTest;
        private readonly TerminalHeat _heat = new TerminalHeat();
        private readonly MainsWatch _mains;
        private long _temperatureAtMs;
        private bool _failedSinceSelfTest;

        public Instrument(IBoard board, ReadingHandler publish)
        {
            _board = board;
            _publish = publish;
            _testLoad = new TestLoad(board);
            _active = new ActiveLoop(this, _testLoad);
            _loopSelfTest = new LoopSelfTest(_testLoad, SelfTest);
            _mains = new MainsWatch(board, this);
            Insulation = new InsulationTest(board, this);
        }

        public Calibration Calibration { get; set; } = Calibration.Nominal();

        public double RatedAmps { get; set; } = 16;

        /// <summary>The least time between bursts of the test load. At 0 the meter uses only the household's steps.</summary>
        public int LoopIntervalSeconds { get; set; } = 3600;

        /// <summary>The circuit that loop and load readings belong to.</summary>
        public string Circuit { get; set; } = Reading.MainCircuit;

        /// <summary>
        /// Until this uptime a calibration is adding resistors and loads. Live values go on, but nothing of the mains is
        /// published or learned, and the test load runs only on request.
        /// </summary>
        public long HoldUntilMs { get; set; }

        public LiveValues Live { get; } = new LiveValues();

        public SelfTest SelfTest { get; } = new SelfTest();

        public LocalWarning Warning { get; } = new LocalWarning();

        public InsulationTest Insulation { get; }

        internal Sampler Samples { get; } = new Sampler();

        internal OverVoltage OverVoltage { get; } = new OverVoltage();

        /// <summary>What is wrong with the installation, in words, where it cannot wait for the host; or null.</summary>
        internal string Danger
        {
            get
            {
                if (OverVoltage.IsRecent)
                {
                    return "DANGER: mains over 280 V, as from a lost neutral. Switch the board off and call the supplier";
                }

                return Warning.HasOverheated ? "DANGER: the terminals have overheated. Reduce the load and inspect them" : null;
            }
        }

        /// <summary>The network may stop the processor for seconds, so nothing is switched on.</summary>
        internal bool MayStall { get; set; }

        internal bool IsOnHold => _board.UptimeMs < HoldUntilMs;

        /// <summary>Measures the loop afresh, as soon as the test load's duty limit allows.</summary>
        public void RequestLoop() => _active.Request();

        public void RequestSelfTest() => SelfTest.Request();

        /// <summary>Does the next piece of work: about 100 ms of it, and a second at most. It never throws.</summary>
        public void Step()
        {
            try
            {
                // Only a pulse in progress may hold the test load on, and none outlasts a step.
                _testLoad.SwitchOff();
                Insulation.Step();
                Watchdog.Kick(_board);
                if (Insulation.IsBusy)
                {
                    _active.Abandon();
                }
                else
                {
                    Monitor();
                }

                Warning.Show(_board, Insulation.Phase == TestPhase.NotSafe || OverVoltage.IsOn);
            }
            catch (Exception)
            {
                // One failure only brings the self-test forward; another before it has passed is a fault.
                SelfTest.Record(Faults.Board, !_failedSinceSelfTest);
                _failedSinceSelfTest = true;
                SelfTest.Request();
                FailSafe();
            }
        }

        /// <summary>
        /// Ends whatever is switched on. If even that fails, the watchdog is not kicked again until it has worked.
        /// </summary>
        internal void FailSafe()
        {
            try
            {
                _active.Abandon();
                Insulation.Fail();
                _testLoad.SwitchOff();
                _board.Sleep(RestAfterFailureMs);
            }
            catch (Exception)
            {
                // The next step begins by switching off again.
            }
        }

        internal void PublishLoop(double rawOhm, double rawUncertaintyOhm, double gain, int steps, bool passive)
        {
            if (IsOnHold)
            {
                return;
            }

            // The two methods differ by more than their noise, so the warning follows one of them.
            if (passive == (LoopIntervalSeconds == 0))
            {
                double celsius = Live.HasCelsius ? _heat.AmbientCelsius : Warning.BaselineCelsius;
                Warning.Add(rawOhm, rawUncertaintyOhm, celsius, RatedAmps);
            }

            long microOhm = Arithmetic.Round(rawOhm * gain * 1e6);
            bool overRange = microOhm > ReadingJson.MostMicroOhm;
            Publish(new Reading
            {
                Kind = ReadingKind.Loop,
                MicroOhm = overRange ? ReadingJson.MostMicroOhm : microOhm,
                OverRange = overRange ? OverRange.Loop : OverRange.None,
                UncertaintyMicroOhm = Arithmetic.Round(rawUncertaintyOhm * gain * 1e6),
                Steps = steps,
                Passive = passive,
            });
        }

        internal void Publish(Reading reading)
        {
            // An insulation test names its own circuit, and keeps the calibration that it began with.
            if (reading.Kind != ReadingKind.Insulation)
            {
                reading.Circuit = Circuit;
                reading.Calibration = Calibration.Id;
            }

            long timeMs = _board.UnixTimeMs;
            reading.TimeMs = timeMs > 0 ? timeMs : Reading.Absent;
            reading.UptimeMs = _board.UptimeMs;
            reading.MilliCelsius = Live.HasCelsius ? Arithmetic.Round(Live.Celsius * 1000) : Reading.Absent;
            _publish(reading);
        }

        private void Monitor()
        {
            long now = _board.UptimeMs;
            if (now >= _temperatureAtMs)
            {
                Thermometer.Read(_board, Live);
                _temperatureAtMs = now + TemperatureEveryMs;
                SelfTest.Record(Faults.Probe, Live.HasCelsius);
                _heat.Add(now, Live);
                Warning.NoteHeat(_heat.IsHot);
            }

            if (!MayStall && !OverVoltage.IsSeen)
            {
                UseTestLoad(now);
            }

            if (!_mains.Step())
            {
                if (SelfTest.TrustsMains)
                {
                    SelfTest.Request();
                }

                _board.Sleep(RestAfterFailureMs);
            }
        }

        private void UseTestLoad(long now)
        {
            // The meter runs and sees no mains: its sense fuse may have blown.
            bool isBlind = LoopIntervalSeconds > 0 && _mains.DeadSeconds >= BlindSeconds;
            if (isBlind || (SelfTest.IsDue(now) && _testLoad.Budget.Allows(1, now)))
            {
                SelfTest.Request();
            }

            if (SelfTest.TrustsPulses)
            {
                _active.Step(now);
            }
            else if (SelfTest.Pending && _testLoad.Duty.Allows(now) && _loopSelfTest.Step(now))
            {
                FinishSelfTest();
            }
        }

        private void FinishSelfTest()
        {
            SelfTest.Record(Faults.InsulationZero, Insulation.ReadsZero());
            SelfTest.Record(Faults.Board, true);
            _failedSinceSelfTest = false;
            SelfTest.Finish(_board.UptimeMs);
            if (!SelfTest.TrustsPulses)
            {
                _active.Abandon();
            }
        }
    }
}
