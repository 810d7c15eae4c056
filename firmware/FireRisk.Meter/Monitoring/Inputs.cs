using System.Collections;
using FireRisk.Meter.Atm90;
using FireRisk.Meter.Calibrations;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>The chips, voltages and clamps that one set of settings puts to use.</summary>
    internal sealed class Inputs
    {
        private readonly Atm90Options[] _options;

        public Inputs(IAtm90Bus bus, MonitorSettings settings)
        {
            Settings = settings;
            BoardModel model = settings.Model;
            Chips = new Atm90Chip[model.SelectPins.Length];
            _options = new Atm90Options[Chips.Length];
            for (int i = 0; i < Chips.Length; i++)
            {
                Chips[i] = new Atm90Chip(bus, model.SelectPins[i]);
                _options[i] = OptionsOf(i);
            }

            var clamps = new ArrayList();
            for (int i = 0; i < model.Clamps; i++)
            {
                if (!settings.Clamps[i].IsOff)
                {
                    clamps.Add(new ClampWatch(i, settings, Chips[i / model.ClampsPerChip]));
                }
            }

            Clamps = ToArray(clamps);
            Phases = new PhaseWatch[settings.Phases];
            for (int i = 0; i < Phases.Length; i++)
            {
                Phases[i] = new PhaseWatch(i, Phases.Length, Chips[0], LoadsOf(i));
            }

            RestartChips();
        }

        public MonitorSettings Settings { get; }

        public Atm90Chip[] Chips { get; }

        public PhaseWatch[] Phases { get; }

        public ClampWatch[] Clamps { get; }

        /// <summary>Each chip is working, or has been given up for now.</summary>
        public bool AreSettled
        {
            get
            {
                bool settled = true;
                foreach (Atm90Chip chip in Chips)
                {
                    settled &= chip.IsReady || chip.IsFaulty;
                }

                return settled;
            }
        }

        public void RestartChips()
        {
            for (int i = 0; i < Chips.Length; i++)
            {
                Chips[i].Restart(_options[i]);
            }
        }

        /// <summary>Null for a clamp that is off.</summary>
        public ClampWatch ClampAt(int index)
        {
            foreach (ClampWatch clamp in Clamps)
            {
                if (clamp.Index == index)
                {
                    return clamp;
                }
            }

            return null;
        }

        public PhaseWatch PhaseOf(int clampIndex) => Phases[Settings.VoltageOf(clampIndex)];

        /// <summary>Reads every chip once. One that fails costs its inputs this second, and no others.</summary>
        public void Poll(long nowMs)
        {
            foreach (Atm90Chip chip in Chips)
            {
                chip.Tend(nowMs);
                if (!chip.IsReady)
                {
                    continue;
                }

                Read(chip);
                if (!chip.Confirm(nowMs))
                {
                    Discard(chip);
                }
            }
        }

        public void Discard()
        {
            foreach (Atm90Chip chip in Chips)
            {
                Discard(chip);
            }
        }

        public void EndSecond(Calibration calibration)
        {
            foreach (PhaseWatch phase in Phases)
            {
                phase.EndSecond(calibration);
            }

            foreach (ClampWatch clamp in Clamps)
            {
                clamp.EndSecond(calibration);
            }
        }

        private static ClampWatch[] ToArray(ArrayList clamps)
        {
            var array = new ClampWatch[clamps.Count];
            for (int i = 0; i < array.Length; i++)
            {
                array[i] = (ClampWatch)clamps[i];
            }

            return array;
        }

        private void Read(Atm90Chip chip)
        {
            for (int i = 0; chip == Chips[0] && i < Phases.Length; i++)
            {
                Phases[i].Poll();
            }

            foreach (ClampWatch clamp in Clamps)
            {
                if (clamp.Chip == chip && clamp.HasInput)
                {
                    clamp.Poll();
                }
            }
        }

        private void Discard(Atm90Chip chip)
        {
            for (int i = 0; chip == Chips[0] && i < Phases.Length; i++)
            {
                Phases[i].Discard();
            }

            foreach (ClampWatch clamp in Clamps)
            {
                if (clamp.Chip == chip)
                {
                    clamp.Discard();
                }
            }
        }

        private Atm90Options OptionsOf(int chip)
        {
            BoardModel model = Settings.Model;
            var options = new Atm90Options
            {
                VoltageGain = model.VoltageGain,
                Is60Hertz = Settings.Hertz == 60,
                HasOneVoltage = Settings.Phases == 1,
            };
            for (int input = 0; input < model.ClampsPerChip; input++)
            {
                options.Amplifiers[input] = ClampWatch.AmplifierOf((chip * model.ClampsPerChip) + input, Settings);
            }

            return options;
        }

        private ClampWatch[] LoadsOf(int voltage)
        {
            var circuits = new ArrayList();
            foreach (ClampWatch clamp in Clamps)
            {
                if (Settings.VoltageOf(clamp.Index) != voltage || clamp.Setting.IsResidual)
                {
                    continue;
                }

                if (clamp.Setting.IsMain)
                {
                    return new[] { clamp };
                }

                circuits.Add(clamp);
            }

            return ToArray(circuits);
        }
    }
}
