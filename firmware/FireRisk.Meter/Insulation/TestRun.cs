using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Safety;
using FireRisk.Protocol;

namespace FireRisk.Meter.Insulation
{
    /// <summary>
    /// The armed part of one test: zero, reference resistor, then the timed samples. Each step returns
    /// <see cref="TestOutcome.None"/> to go on; whoever gets anything else must discharge.
    /// </summary>
    internal sealed class TestRun
    {
        private const int ApertureMs = 4 * InsulationChannel.WindowMs;
        private const int LookEveryMs = 500;
        private const int FilterSettleMs = 400;
        private const int LateLimitMs = 50;

        // From this long before a sample the run keeps the processor, so that nothing else can make the sample late.
        private const int LeadMs = 600;

        private readonly IBoard _board;
        private readonly Interlock _interlock;
        private readonly InsulationChannel _channel;
        private readonly Calibration _calibration;
        private readonly int _volts;
        private readonly int _seconds;
        private long _startedMs;
        private long _nextLookMs;
        private int _nextSampleSeconds;

        /// <param name="result">Receives the samples; null for a calibration point, which has one, at its end.</param>
        public TestRun(
            IBoard board, Interlock interlock, InsulationChannel channel, Calibration calibration, int volts, int seconds,
            Reading result)
        {
            _board = board;
            _interlock = interlock;
            _channel = channel;
            _calibration = calibration;
            _volts = volts;
            _seconds = seconds;
            Result = result;
            _nextSampleSeconds = result == null ? seconds : 15;
        }

        public Reading Result { get; }

        /// <summary>The test's own length, with time for the checks before it.</summary>
        public int ArmingMs => (_seconds + 15) * 1000;

        public int HeldRange { get; set; }

        /// <summary>False when the laptop keeps the result, and the host must not have it from the meter.</summary>
        public bool IsKept { get; set; } = true;

        /// <summary>A ten-minute test ends at one minute if R60 is under this.</summary>
        public long StopBelowKiloOhm { get; set; }

        /// <summary>Likewise from this upwards, or over range. 0 for neither.</summary>
        public long StopFromKiloOhm { get; set; }

        public bool IsOnCircuit { get; private set; }

        public int ElapsedMs { get; private set; }

        /// <summary>The design limit of error, or that of an uncalibrated ADC.</summary>
        private double Tolerance => _calibration.Id == 0 ? 0.15 : 0.03;

        public TestOutcome Begin()
        {
            if (!_interlock.Holds())
            {
                return _interlock.Tripped;
            }

            // With the source moved off the terminals, charge left in the circuit cannot spoil the zero.
            _board.Drive(Output.Reference, true);
            if (!Wait(FilterSettleMs) || !_channel.Average(ApertureMs, true))
            {
                return _interlock.Tripped;
            }

            _channel.SetZero();
            return !_channel.IsAtZero ? TestOutcome.ReferenceFailed : Result == null ? ConnectCircuit() : Energise();
        }

        public TestOutcome Step() => IsOnCircuit ? StepOnCircuit() : StepOnReference();

        private TestOutcome StepOnReference()
        {
            if (!_interlock.HoldsUntil(_channel.SettledAtMs) || !_channel.Average(InsulationChannel.WindowMs, true))
            {
                return _interlock.Tripped;
            }

            if (_channel.AutoRange(true))
            {
                return TestOutcome.None;
            }

            if (!_channel.Average(ApertureMs, true))
            {
                return _interlock.Tripped;
            }

            _channel.Convert(_calibration);
            double error = (_channel.Latest.Ohm / FrontEnd.ReferenceOhm) - 1;
            double voltsRatio = _channel.Latest.Volts / _volts;
            bool passed = error > -Tolerance && error < Tolerance && voltsRatio is > 0.9 and < 1.25
                && _channel.LowChannelSeesVoltage;
            return passed ? ConnectCircuit() : TestOutcome.ReferenceFailed;
        }

        private TestOutcome ConnectCircuit()
        {
            _interlock.Pause();
            _channel.SelectRange(0);
            if (!Wait(5 * FrontEnd.RelaySettleMs))
            {
                return _interlock.Tripped;
            }

            _board.Drive(Output.Reference, false);
            IsOnCircuit = true;
            return Wait(FrontEnd.RelaySettleMs) ? Energise() : _interlock.Tripped;
        }

        private TestOutcome Energise()
        {
            _channel.SelectRange(0);
            if (!_interlock.TryEnergise(_volts))
            {
                return _interlock.Tripped;
            }

            _startedMs = _board.UptimeMs;
            return TestOutcome.None;
        }

        private TestOutcome StepOnCircuit()
        {
            long now = _board.UptimeMs;
            ElapsedMs = (int)(now - _startedMs);
            long apertureAtMs = _startedMs + (_nextSampleSeconds * 1000) + _channel.DelayMs - (ApertureMs / 2);
            if (apertureAtMs - now < LeadMs)
            {
                return Sample(apertureAtMs);
            }

            if (now < _nextLookMs || now < _channel.SettledAtMs)
            {
                return Wait(50) ? TestOutcome.None : _interlock.Tripped;
            }

            if (!_channel.Average(InsulationChannel.WindowMs, true))
            {
                return _interlock.Tripped;
            }

            _nextLookMs = now + LookEveryMs;
            _channel.Convert(_calibration);
            if (HeldRange == InsulationTest.AnyRange)
            {
                _channel.AutoRange(apertureAtMs - now > FrontEnd.RangeSettleMs + LookEveryMs);
            }
            else if (_channel.Latest.CurrentChannel != Channel.Range0 + HeldRange)
            {
                _channel.SelectRange(HeldRange);
            }

            return TestOutcome.None;
        }

        private TestOutcome Sample(long apertureAtMs)
        {
            if (!_interlock.HoldsUntil(apertureAtMs) || !_channel.Average(ApertureMs, true))
            {
                return _interlock.Tripped;
            }

            _channel.Convert(_calibration);
            InsulationSample sample = _channel.Latest;

            // A source that gives neither voltage nor current would otherwise read as perfect insulation.
            bool sourceWorks = sample.Volts > 0.8 * _volts || sample.Amps > 0.5 * FrontEnd.SourceLimitAmps;
            if (_channel.IsClipped || _channel.SettledAtMs > apertureAtMs + (FrontEnd.RangeSettleMs / 4))
            {
                return TestOutcome.Unsteady;
            }

            if (!sourceWorks || _channel.IsSparse || _board.UptimeMs - (apertureAtMs + ApertureMs) > LateLimitMs)
            {
                return TestOutcome.MeterFault;
            }

            if (Result != null)
            {
                Record(sample);
            }

            bool last = _nextSampleSeconds == _seconds || (_nextSampleSeconds == 60 && IsDecided(sample));
            _nextSampleSeconds = _nextSampleSeconds == 60 ? 600 : _nextSampleSeconds * 2;
            return last ? TestOutcome.Completed : TestOutcome.None;
        }

        private bool IsDecided(InsulationSample r60) => Result.R60KiloOhm < StopBelowKiloOhm
            || (StopFromKiloOhm > 0 && (r60.IsOverRange || Result.R60KiloOhm >= StopFromKiloOhm));

        private void Record(InsulationSample sample)
        {
            long kiloOhm = (long)((sample.Ohm / 1000) + 0.5);
            OverRange which = OverRange.R600;
            switch (_nextSampleSeconds)
            {
                case 15:
                    Result.R15KiloOhm = kiloOhm;
                    which = OverRange.R15;
                    break;
                case 30:
                    Result.R30KiloOhm = kiloOhm;
                    which = OverRange.R30;
                    break;
                case 60:
                    Result.R60KiloOhm = kiloOhm;
                    which = OverRange.R60;
                    Result.UncertaintyKiloOhm = 1 + (long)(kiloOhm * RelativeUncertainty(sample.Ohm));
                    break;
                default:
                    Result.R600KiloOhm = kiloOhm;
                    break;
            }

            Result.OverRange |= sample.IsOverRange ? which : OverRange.None;
        }

        // The limit as a rectangular distribution (GUM 4.3.7). Past 200 MΩ the signal shrinks: 2 % more at 1000 MΩ.
        private double RelativeUncertainty(double ohm) => (Tolerance + (ohm > 200e6 ? 0.02 * (ohm - 200e6) / 800e6 : 0)) / 1.732;

        private bool Wait(int milliseconds) => _interlock.HoldsUntil(_board.UptimeMs + milliseconds);
    }
}
