using FireRisk.Meter.Mains;

namespace FireRisk.Meter.Safety
{
    /// <summary>
    /// Proves each of the test load's two switches by itself, and then the load: first the triac with the relay open, and
    /// a step later a whole pulse, which begins with the relay closed and the triac off.
    /// </summary>
    internal sealed class LoopSelfTest
    {
        private const int LateProofsToGiveUp = 3;

        private readonly TestLoad _load;
        private readonly SelfTest _result;
        private bool _disconnectIsProved;
        private int _lateProofs;

        public LoopSelfTest(TestLoad load, SelfTest result)
        {
            _load = load;
            _result = result;
        }

        /// <summary>True once the findings are recorded. Call it only when the duty limit allows.</summary>
        public bool Step(long nowMs)
        {
            bool proving = _load.HasDisconnect && !_disconnectIsProved;
            PulseOutcome outcome = proving ? _load.ProveDisconnect() : _load.Pulse(budgeted: true);
            if (outcome == PulseOutcome.Disconnected)
            {
                _disconnectIsProved = true;
                _result.Record(Faults.Disconnect, true);
                return false;
            }

            if (outcome == PulseOutcome.NoMains)
            {
                _result.Postpone(nowMs);
                return false;
            }

            if (outcome == PulseOutcome.Late && (proving ? ++_lateProofs < LateProofsToGiveUp : !_load.IsAlwaysLate))
            {
                return false;
            }

            _disconnectIsProved = false;
            _lateProofs = 0;
            _result.Record(Faults.MeteringChip, outcome != PulseOutcome.ChipFailed);
            _result.Record(Faults.TooSlow, outcome != PulseOutcome.Late);
            _result.Record(Faults.TestLoad, outcome != PulseOutcome.LoadWrong);
            if (outcome == PulseOutcome.DisconnectStuck)
            {
                _result.Record(Faults.Disconnect, false);
            }

            return true;
        }
    }
}
