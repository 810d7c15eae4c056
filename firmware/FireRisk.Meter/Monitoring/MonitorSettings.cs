using FireRisk.Meter.Atm90;
using FireRisk.Protocol.Json;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>How a monitor is wired. It never changes: <see cref="With"/> makes another.</summary>
    internal sealed class MonitorSettings
    {
        public const int MostClamps = 6;

        /// <summary>As it comes: one phase, and the first clamp on the main line.</summary>
        public MonitorSettings(BoardModel model)
        {
            Model = model;
            Clamps = new ClampSetting[model.Clamps];
            for (int i = 0; i < Clamps.Length; i++)
            {
                Clamps[i] = new ClampSetting(i == 0 ? ClampSetting.Main : ClampSetting.Off, 16_000, ClampSetting.UsualTurns);
            }
        }

        public BoardModel Model { get; }

        /// <summary>1 or 3. With three, clamps 1 to 3 are on L1 to L3.</summary>
        public int Phases { get; private set; } = 1;

        public int Hertz { get; private set; } = 50;

        public ClampSetting[] Clamps { get; }

        public ProbeRoles Probes { get; private set; } = new ProbeRoles("");

        /// <summary>The index of the voltage that a clamp goes with.</summary>
        public int VoltageOf(int clamp) => clamp < Phases ? clamp : 0;

        /// <summary>A copy with the members of <paramref name="changes"/> applied, which holds any refusal.</summary>
        public MonitorSettings With(JsonFields changes)
        {
            var changed = new MonitorSettings(Model)
            {
                Phases = (int)changes.Number("phases", 1, 3, Phases),
                Hertz = (int)changes.Number("hertz", 50, 60, Hertz),
                Probes = new ProbeRoles(changes.Text("probes", ProbeRoles.MostLength) ?? Probes.Text),
            };
            for (int i = 0; i < Clamps.Length; i++)
            {
                changed.Clamps[i] = Clamps[i].With(changes, i);
            }

            for (int i = Clamps.Length; i < MostClamps; i++)
            {
                if (changes.Has(ClampSetting.Key(i)))
                {
                    changes.Refuse("this board has " + Clamps.Length.ToString() + " clamps");
                }
            }

            string problem = changed.SupplyProblem() ?? changed.ClampProblem();
            if (problem != null)
            {
                changes.Refuse(problem);
            }

            return changed;
        }

        public JsonWriter Write(JsonWriter json)
        {
            json.Text("board", Model.Name).Number("phases", Phases).Number("hertz", Hertz).Text("probes", Probes.Text);
            for (int i = 0; i < Clamps.Length; i++)
            {
                Clamps[i].Write(json, i);
            }

            return json;
        }

        private string SupplyProblem()
        {
            if (Phases != 1 && Phases != Model.Voltages)
            {
                return Model.Voltages == 1 ? "this board measures one phase" : "phases is 1 or 3";
            }

            if (Hertz != 50 && Hertz != 60)
            {
                return "hertz is 50 or 60";
            }

            return Probes.IsValid ? null : "probes lists up to 8 of ID=ROLE, with a role of terminal, L1, L2, L3 or ambient";
        }

        private string ClampProblem()
        {
            for (int i = 0; i < Clamps.Length; i++)
            {
                ClampSetting clamp = Clamps[i];
                if (clamp.IsOff)
                {
                    continue;
                }

                if (i % Model.ClampsPerChip == Atm90Chip.NeutralInput && !clamp.IsResidual)
                {
                    return "clamp 4 measures no power, so it is residual or off";
                }

                for (int other = 0; other < i; other++)
                {
                    if (Clamps[other].Use == clamp.Use && (clamp.IsResidual || VoltageOf(other) == VoltageOf(i)))
                    {
                        return "clamps " + (other + 1).ToString() + " and " + (i + 1).ToString() + " are both " + clamp.Use;
                    }
                }
            }

            return null;
        }
    }
}
