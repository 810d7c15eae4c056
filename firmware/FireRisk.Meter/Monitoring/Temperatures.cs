using FireRisk.Meter.Probes;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>The hottest terminal of each phase. One that names no phase goes with the first.</summary>
    internal sealed class Temperatures
    {
        /// <summary>Below anything that a probe can read. NaN would compare wrongly on nanoFramework.</summary>
        public const double Unknown = -300;

        private readonly double[] _terminals = { Unknown, Unknown, Unknown };

        public double Ambient { get; private set; } = Unknown;

        /// <summary>The id of a probe that should answer and does not, or null.</summary>
        public string Missing { get; private set; }

        public double Terminal(int voltage) => _terminals[voltage];

        public void Update(ProbeBus bus, MonitorSettings settings)
        {
            Ambient = _terminals[0] = _terminals[1] = _terminals[2] = Unknown;
            Missing = null;
            ProbeRoles roles = settings.Probes;
            for (int i = 0; i < bus.Count; i++)
            {
                Ds18B20 probe = bus.At(i);
                if (probe.HasCelsius)
                {
                    Take(probe.Celsius, roles.RoleOf(probe.Id), settings.Phases);
                }
                else if (probe.IsLost)
                {
                    Missing = probe.Id;
                }
            }

            for (int i = 0; i < roles.Count; i++)
            {
                string id = roles.IdAt(i);
                if (bus.Find(id) == null)
                {
                    Missing = id;
                }
            }
        }

        private void Take(double celsius, string role, int phases)
        {
            if (role == ProbeRoles.Ambient)
            {
                // Of several, the coolest: a warm one would explain a terminal's heat away.
                Ambient = Ambient == Unknown || celsius < Ambient ? celsius : Ambient;
                return;
            }

            int phase = ProbeRoles.PhaseOf(role);
            int voltage = phase > 0 && phase <= phases ? phase - 1 : 0;
            if (celsius > _terminals[voltage])
            {
                _terminals[voltage] = celsius;
            }
        }
    }
}
