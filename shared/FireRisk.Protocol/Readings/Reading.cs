namespace FireRisk.Protocol
{
    /// <summary>
    /// One measurement. nanoFramework has no nullable numbers, so one that is not known is <see cref="Absent"/>.
    /// </summary>
    public sealed class Reading
    {
        public const long Absent = long.MinValue;
        public const string MainCircuit = "main";
        public const int MaxCircuitLength = 64;

        public ReadingKind Kind { get; set; }

        /// <summary>
        /// Random at each start of the meter. With the meter's id and <see cref="Seq"/> it identifies the reading.
        /// </summary>
        public long Boot { get; set; } = Absent;

        public long Seq { get; set; } = Absent;

        public long UptimeMs { get; set; } = Absent;

        /// <summary>Unix time by the meter's clock, which may be wrong; absent while it has none.</summary>
        public long TimeMs { get; set; } = Absent;

        public string Circuit { get; set; } = MainCircuit;

        /// <summary>1 to 3 for L1 to L3; 0 on a single-phase supply.</summary>
        public int Phase { get; set; }

        /// <summary>
        /// The id of the calibration in force; 0 for none. A step between two ids is not a change in the circuit.
        /// </summary>
        public long Calibration { get; set; }

        public long MilliCelsius { get; set; } = Absent;

        public OverRange OverRange { get; set; }

        /// <summary>Loop: the line-neutral resistance.</summary>
        public long MicroOhm { get; set; } = Absent;

        /// <summary>Loop: the standard uncertainty from the scatter of the steps.</summary>
        public long UncertaintyMicroOhm { get; set; } = Absent;

        /// <summary>Loop: how many load steps were combined.</summary>
        public long Steps { get; set; } = Absent;

        /// <summary>Loop: the steps were the household's own, not the test load's.</summary>
        public bool Passive { get; set; }

        /// <summary>Insulation: the test voltage.</summary>
        public long Volts { get; set; } = Absent;

        public long R15KiloOhm { get; set; } = Absent;

        public long R30KiloOhm { get; set; } = Absent;

        /// <summary>Insulation: the one sample that every test has. 0 is a dead short.</summary>
        public long R60KiloOhm { get; set; } = Absent;

        public long R600KiloOhm { get; set; } = Absent;

        /// <summary>Insulation: the standard uncertainty of R60.</summary>
        public long UncertaintyKiloOhm { get; set; } = Absent;

        /// <summary>Load: how long the current was watched, ending at the reading's time.</summary>
        public long PeriodMs { get; set; } = Absent;

        /// <summary>Load: the part of the period spent over the rated current.</summary>
        public long OverloadMs { get; set; } = Absent;

        public long MeanMilliAmps { get; set; } = Absent;

        public long PeakMilliAmps { get; set; } = Absent;

        public long RatedMilliAmps { get; set; } = Absent;

        /// <summary>Whether the reading can be acknowledged, even if only as rejected.</summary>
        public bool IsIdentified => Boot != Absent && Seq != Absent;
    }
}
