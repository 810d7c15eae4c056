using FireRisk.Meter.Probes;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>Where the probes are: "0316a2795cff=L1 0416b1e4a2ff=ambient". One not listed is on a terminal.</summary>
    internal sealed class ProbeRoles
    {
        public const string Terminal = "terminal";
        public const string Ambient = "ambient";
        public const int MostLength = ProbeBus.MostProbes * (Ds18B20.IdLength + 10);

        private readonly string[] _entries;

        public ProbeRoles(string text)
        {
            Text = text;
            _entries = text.Length == 0 ? new string[0] : text.Split(' ');
        }

        public string Text { get; }

        public int Count => _entries.Length;

        public bool IsValid
        {
            get
            {
                bool valid = Count <= ProbeBus.MostProbes;
                for (int i = 0; valid && i < Count; i++)
                {
                    valid = _entries[i].IndexOf('=') == Ds18B20.IdLength && IsRole(RoleAt(i));
                }

                return valid;
            }
        }

        public static bool IsRole(string role) => role == Terminal || role == Ambient || PhaseOf(role) > 0;

        /// <summary>1 to 3, or 0 for a role that names no phase.</summary>
        public static int PhaseOf(string role) =>
            role.Length == 2 && role[0] == 'L' && role[1] is >= '1' and <= '3' ? role[1] - '0' : 0;

        public string IdAt(int index) => _entries[index].Substring(0, Ds18B20.IdLength);

        public string RoleAt(int index) => _entries[index].Substring(Ds18B20.IdLength + 1);

        public string RoleOf(string id)
        {
            for (int i = 0; i < Count; i++)
            {
                if (IdAt(i) == id)
                {
                    return RoleAt(i);
                }
            }

            return Terminal;
        }
    }
}
