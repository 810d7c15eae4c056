using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Safety;

namespace FireRisk.Meter.Insulation
{
    /// <summary>Turns ADC counts into volts, amps and ohms: averaging, hum rejection, zero, ranges and calibration.</summary>
    internal sealed class InsulationChannel
    {
        /// <summary>
        /// Five cycles at 50 Hz and six at 60 Hz: an average over a multiple of this cancels the hum of either.
        /// </summary>
        public const int WindowMs = 100;

        // Three samples to a cycle at 60 Hz.
        private const double SlowestSampleMs = 5.5;

        private const double VoltsPerCount = FrontEnd.AdcFullScaleVolts / FrontEnd.AdcMaxCounts;
        private const double SpanVolts = FrontEnd.AdcUsableMaxVolts - FrontEnd.PedestalVolts;
        private const double ClippedVolts = 2.75;

        // Below this the ADC is in its dead zone or the front end has no supply, so a low reading proves nothing.
        private const double LeastPedestalVolts = 0.1;
        private const double MostPedestalVolts = 0.45;

        // 15 V by nominal values stays under FrontEnd.SafeVolts with the ADC 0.1 V and 8 % low.
        private const double DischargedVolts = FrontEnd.PedestalVolts + (15 / FrontEnd.LowVoltageRatio);

        private readonly IBoard _board;
        private readonly Interlock _interlock;
        private int _range;
        private double _current;
        private double _voltage;
        private double _lowVoltage;
        private double _currentZero;
        private double _voltageZero;
        private double _lowVoltageZero;

        public InsulationChannel(IBoard board, Interlock interlock)
        {
            _board = board;
            _interlock = interlock;
        }

        public InsulationSample Latest { get; } = new InsulationSample();

        public long SettledAtMs { get; private set; }

        /// <summary>How much later than the circuit's current the filtered one is.</summary>
        public int DelayMs => (int)(FrontEnd.CurrentDelaySeconds(_range) * 1000);

        /// <summary>The last average had so few samples that hum does not cancel in it.</summary>
        public bool IsSparse { get; private set; }

        public bool IsClipped => _current > ClippedVolts;

        /// <summary>Whether the channel that proves discharge is able to see a high voltage.</summary>
        public bool LowChannelSeesVoltage => _lowVoltage > SpanVolts;

        public bool IsDischarged => ShowsNoCharge(_lowVoltage) && ShowsNoCharge(_voltage);

        public bool IsAtZero => IsPedestal(_current) && IsPedestal(_voltage) && IsPedestal(_lowVoltage);

        /// <summary>Averages all three inputs. If <paramref name="guarded"/>, it gives up when the interlock opens.</summary>
        public bool Average(int milliseconds, bool guarded)
        {
            Watchdog.Kick(_board);
            int current = 0, voltage = 0, lowVoltage = 0, count = 0;
            long end = _board.UptimeMs + milliseconds;
            do
            {
                if (guarded && !_interlock.Holds())
                {
                    return false;
                }

                current += _board.ReadAdc(AnalogInput.LeakageCurrent);
                voltage += _board.ReadAdc(AnalogInput.TestVoltage);
                lowVoltage += _board.ReadAdc(AnalogInput.LowTestVoltage);
                count++;
            }
            while (_board.UptimeMs < end);

            IsSparse = count * SlowestSampleMs < milliseconds;
            _current = current * VoltsPerCount / count;
            _voltage = voltage * VoltsPerCount / count;
            _lowVoltage = lowVoltage * VoltsPerCount / count;
            return true;
        }

        /// <summary>A glance, cheap enough for every step. A second conversion keeps one glitch from counting.</summary>
        public bool StaysDischarged() =>
            ShowsNoCharge(_board.ReadAdc(AnalogInput.LowTestVoltage) * VoltsPerCount)
            || ShowsNoCharge(_board.ReadAdc(AnalogInput.LowTestVoltage) * VoltsPerCount);

        /// <summary>Takes the last average as zero, which removes the pedestal and every offset with it.</summary>
        public void SetZero()
        {
            _currentZero = _current;
            _voltageZero = _voltage;
            _lowVoltageZero = _lowVoltage;
        }

        /// <summary>Works out <see cref="Latest"/> from the last average.</summary>
        public void Convert(Calibration calibration)
        {
            bool low = _lowVoltage < FrontEnd.AdcUsableMaxVolts;
            double shuntOhm = FrontEnd.ShuntOhm(_range);
            InsulationSample sample = Latest;
            sample.VoltageChannel = low ? Channel.LowTestVoltage : Channel.TestVoltage;
            sample.CurrentChannel = Channel.Range0 + _range;
            sample.RawVolts = low
                ? (_lowVoltage - _lowVoltageZero) * FrontEnd.LowVoltageRatio
                : (_voltage - _voltageZero) * FrontEnd.VoltageRatio;
            sample.RawAmps = (_current - _currentZero) / (shuntOhm * FrontEnd.CurrentGain);
            sample.Volts = calibration.Apply(sample.VoltageChannel, sample.RawVolts);
            sample.Amps = calibration.Apply(sample.CurrentChannel, sample.RawAmps);

            sample.IsOverRange = sample.Amps <= 0 || sample.Volts > sample.Amps * InsulationSample.MaxOhm;
            double ohm = sample.IsOverRange ? InsulationSample.MaxOhm : (sample.Volts / sample.Amps) - shuntOhm;
            sample.Ohm = ohm < 0 ? 0 : ohm;
        }

        /// <summary>Moves one range if the last average calls for it. The gap between the two thresholds stops hunting.</summary>
        public bool AutoRange(bool mayGoFiner)
        {
            double signal = _current - _currentZero;
            if (_range > 0 && signal > SpanVolts)
            {
                SelectRange(_range - 1);
                return true;
            }

            if (mayGoFiner && _range < FrontEnd.RangeCount - 1
                && signal * FrontEnd.ShuntOhm(_range + 1) / FrontEnd.ShuntOhm(_range) < 0.92 * SpanVolts)
            {
                SelectRange(_range + 1);
                return true;
            }

            return false;
        }

        public void SelectRange(int range)
        {
            _board.SelectRange(range);
            _range = range;
            SettledAtMs = _board.UptimeMs + FrontEnd.RangeSettleMs;
        }

        private static bool ShowsNoCharge(double volts) => volts is > LeastPedestalVolts and < DischargedVolts;

        private static bool IsPedestal(double volts) => volts is > LeastPedestalVolts and < MostPedestalVolts;
    }
}
