using FireRisk.Meter.Atm90;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Mains;
using FireRisk.Protocol;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>One clamp in use: its current by the second, and its load by the hour.</summary>
    internal sealed class ClampWatch
    {
        private const int ResidualAmplifier = 4;

        private readonly LoadWatch _load = new LoadWatch();
        private readonly Channel _channel;
        private readonly int _input;
        private readonly double _ampsPerCount;
        private readonly bool _hasPower;
        private int _counts;
        private int _inPhaseMilliCounts;
        private bool _saturated;

        public ClampWatch(int index, MonitorSettings settings, Atm90Chip chip)
        {
            Index = index;
            Setting = settings.Clamps[index];
            Chip = chip;
            _channel = MonitorChannels.Clamp(index);
            _input = index % settings.Model.ClampsPerChip;
            _hasPower = !Setting.IsResidual;
            double countsPerVolt = Atm90Chip.CountsPerVolt * Atm90Chip.CurrentGain / Atm90Chip.UnitGain;
            _ampsPerCount = Setting.Turns / (settings.Model.BurdenOhm * AmplifierOf(index, settings) * countsPerVolt);
        }

        public int Index { get; }

        public ClampSetting Setting { get; }

        public Atm90Chip Chip { get; }

        /// <summary>Only an ATM90E36A has a fourth input.</summary>
        public bool HasInput => _input != Atm90Chip.NeutralInput || Chip.IsAtm90E36;

        /// <summary>Whether the last second was measured. If not, the values below are zero.</summary>
        public bool IsKnown { get; private set; }

        public double RawAmps { get; private set; }

        public double Amps { get; private set; }

        /// <summary>Negative for export, or with the clamp the wrong way round.</summary>
        public double PowerFactor { get; private set; }

        /// <summary>How often it was read in this second.</summary>
        private int Polls { get; set; }

        public static int AmplifierOf(int index, MonitorSettings settings) =>
            settings.Clamps[index].IsResidual ? ResidualAmplifier : settings.Model.Amplifier;

        public void Poll()
        {
            int counts = Chip.ReadCurrent(_input);
            _counts += counts;
            _saturated |= counts > Atm90Chip.FullScaleCurrentCounts;
            if (_hasPower)
            {
                _inPhaseMilliCounts += counts * Chip.ReadPowerFactor(_input);
            }

            Polls++;
        }

        /// <summary>Gives up what was read in this second.</summary>
        public void Discard() => Polls = _counts = _inPhaseMilliCounts = 0;

        public void EndSecond(Calibration calibration)
        {
            IsKnown = Polls > 0;
            RawAmps = IsKnown ? _ampsPerCount * _counts / Polls : 0;
            Amps = calibration.Apply(_channel, RawAmps);
            PowerFactor = _counts > 0 ? _inPhaseMilliCounts / (1000.0 * _counts) : 0;
            Discard();
        }

        /// <summary>Counts the last second towards the load. Returns a reading once an hour, and otherwise null.</summary>
        public Reading AddLoad(long nowMs, int lengthMs, int meterRatedMilliAmps)
        {
            int ratedMilliAmps = Setting.IsMain ? meterRatedMilliAmps : Setting.RatedMilliAmps;
            Reading reading = _load.Add(nowMs, lengthMs, Amps, ratedMilliAmps / 1000.0);
            if (reading != null)
            {
                reading.OverRange = _saturated ? OverRange.Current : OverRange.None;
                _saturated = false;
            }

            return reading;
        }
    }
}
