using FireRisk.Meter.Atm90;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Samples;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>
    /// One voltage, and the clamps that go with it. Whichever circuit a load is on, its step shows the loop from the supply
    /// to where the voltage is taken. So a phase has one loop, not one for each clamp.
    /// </summary>
    internal sealed class PhaseWatch
    {
        public const double LeastMainsVolts = 50;

        private const double VoltsPerCount = 0.01;

        private readonly int _index;
        private readonly Atm90Chip _chip;
        private int _counts;
        private int _polls;

        /// <param name="loads">The main clamp, or without one the circuits'.</param>
        public PhaseWatch(int index, int phases, Atm90Chip chip, ClampWatch[] loads)
        {
            _index = index;
            _chip = chip;
            Number = phases == 1 ? 0 : index + 1;
            Loads = loads;
        }

        /// <summary>1 to 3, or 0 on a single phase.</summary>
        public int Number { get; }

        public ClampWatch[] Loads { get; }

        public PhaseLoop Loop { get; } = new PhaseLoop();

        public bool IsKnown { get; private set; }

        public double RawVolts { get; private set; }

        public double Volts { get; private set; }

        /// <summary>For how many seconds in a row it has been measured without mains.</summary>
        public int DeadSeconds { get; private set; }

        public void Poll()
        {
            _counts += _chip.ReadVoltage(_index);
            _polls++;
        }

        public void Discard() => _polls = _counts = 0;

        public void EndSecond(Calibration calibration)
        {
            IsKnown = _polls > 0;
            RawVolts = IsKnown ? VoltsPerCount * _counts / _polls : 0;
            Volts = calibration.Apply(MonitorChannels.Voltage(_index), RawVolts);
            DeadSeconds = IsKnown && Volts < LeastMainsVolts ? DeadSeconds + 1 : 0;
            Discard();
        }

        public void AddToLoop(long nowMs)
        {
            double amps = 0, inPhaseAmps = 0;
            for (int i = 0; i < Loads.Length; i++)
            {
                ClampWatch clamp = Loads[i];
                if (!clamp.IsKnown)
                {
                    return;
                }

                amps += clamp.Amps;
                inPhaseAmps += clamp.Amps * clamp.PowerFactor;
            }

            Loop.Add(nowMs, Volts, amps, Volts * inPhaseAmps);
        }

        public void Describe(Moment moment)
        {
            moment.SetVolts(_index, Number, Volts);

            // Some circuits' currents are not the board's, and would give the host a wrong resistance for its feed.
            if (Loads.Length == 1 && Loads[0].Setting.IsMain && Loads[0].IsKnown)
            {
                ClampWatch main = Loads[0];
                moment.SetLoad(_index, main.Amps, Volts * main.Amps * main.PowerFactor);
            }
        }
    }
}
