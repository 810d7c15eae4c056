using FireRisk.Protocol;

namespace FireRisk.Meter.Safety
{
    /// <summary>
    /// What the meter knows of its own health. The loop channel is checked against the test load at start and daily; the
    /// insulation channel against its reference resistor before every test, since that needs high voltage.
    /// </summary>
    public sealed class SelfTest
    {
        private const long AfterPassMs = 24 * 3_600_000;
        private const long AfterFailureMs = 600_000;
        private const long LongestWaitMs = 3_600_000;
        private const Faults MainsFaults = Faults.MeteringChip | Faults.TestLoad | Faults.Board | Faults.Disconnect;

        // Only another run can clear these. The others clear themselves, and are not worth a pulse.
        private const Faults FoundByARun = MainsFaults | Faults.InsulationZero | Faults.TooSlow;

        // In the order of the bits of Faults.
        private static readonly string[] Descriptions =
        {
            "terminals not proved discharged",
            "test load reads wrong",
            "metering chip does not answer",
            "board fails repeatedly",
            "no voltage drop under the test load",
            "insulation channel reads wrong at zero",
            "insulation reference reads wrong",
            "temperature probe out of range",
            "flash or service port fails",
            "no steady mains to test against",
            "test load's relay does not disconnect it",
            "processor too slow to time the test load",
        };

        private long _dueMs;
        private long _overdueAtMs;
        private bool _hasRun;
        private Faults _described;
        private string _description;

        public Faults Faults { get; private set; }

        /// <summary>A run is waiting for mains or for the test load's duty limit. Nothing is trusted meanwhile.</summary>
        public bool Pending { get; private set; } = true;

        public SelfTestState State =>
            Faults != Faults.None ? SelfTestState.Failed : _hasRun ? SelfTestState.Passed : SelfTestState.NotRun;

        internal bool TrustsMains => !Pending && (Faults & MainsFaults) == 0;

        internal bool TrustsPulses => TrustsMains && (Faults & Faults.TooSlow) == 0;

        /// <summary>The faults in words, or null if there are none.</summary>
        public string Describe()
        {
            // The uplink asks at every step, and the sampling loop must not allocate.
            if (_described == Faults)
            {
                return _description;
            }

            string text = null;
            for (int bit = 0; bit < Descriptions.Length; bit++)
            {
                if (((int)Faults & (1 << bit)) != 0)
                {
                    text = text == null ? Descriptions[bit] : text + "; " + Descriptions[bit];
                }
            }

            _described = Faults;
            return _description = text;
        }

        internal void Request() => Pending = true;

        internal bool IsDue(long nowMs) => nowMs >= _dueMs;

        internal void Record(Faults part, bool passed) => Faults = passed ? Faults & ~part : Faults | part;

        /// <summary>A run could not be made. An old pass must not stand for ever behind a blown sense fuse.</summary>
        internal void Postpone(long nowMs)
        {
            _overdueAtMs = _overdueAtMs == 0 ? nowMs + LongestWaitMs : _overdueAtMs;
            Record(Faults.Overdue, !_hasRun || nowMs < _overdueAtMs);
        }

        internal void Finish(long nowMs)
        {
            Record(Faults.Overdue, true);
            _overdueAtMs = 0;
            _hasRun = true;
            Pending = false;
            _dueMs = nowMs + ((Faults & FoundByARun) == 0 ? AfterPassMs : AfterFailureMs);
        }
    }
}
