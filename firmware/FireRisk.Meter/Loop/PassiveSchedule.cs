namespace FireRisk.Meter.Loop
{
    /// <summary>When the household's steps are made into a reading, and how many and how good they must then be.</summary>
    internal sealed class PassiveSchedule
    {
        private const int EveryMs = 3_600_000;
        private const int EnoughSteps = 12;
        private const double GoodUncertainty = 0.03;

        // Steps gather until they are enough and agree. After this long, or on request, fewer and poorer ones will do.
        private const int PatienceMs = 6 * EveryMs;
        private const double WorstUncertainty = 0.15;

        private long _startedMs;
        private long _checkAtMs = EveryMs;
        private bool _requested;

        public void Request() => _requested = true;

        public bool IsDue(long nowMs) => _requested || nowMs >= _checkAtMs;

        public int StepsNeeded(long nowMs) => IsLenient(nowMs) ? PassiveLoopEstimator.FewestSteps : EnoughSteps;

        /// <summary>As a share of the resistance.</summary>
        public double MostUncertainty(long nowMs) => IsLenient(nowMs) ? WorstUncertainty : GoodUncertainty;

        /// <summary>Ends a check, and says whether to forget the steps.</summary>
        public bool Finish(long nowMs, bool stepsAreSpent)
        {
            bool startAgain = stepsAreSpent || nowMs - _startedMs >= PatienceMs;
            if (startAgain)
            {
                _startedMs = nowMs;
            }

            _requested = false;
            _checkAtMs = nowMs + EveryMs;
            return startAgain;
        }

        private bool IsLenient(long nowMs) => _requested || nowMs - _startedMs >= PatienceMs;
    }
}
