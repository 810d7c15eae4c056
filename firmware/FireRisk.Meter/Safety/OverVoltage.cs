namespace FireRisk.Meter.Safety
{
    /// <summary>A lost neutral puts up to the voltage between phases on a home. That is no fault of the meter.</summary>
    internal sealed class OverVoltage
    {
        public const double LimitVolts = 280;

        private const int SecondsToWarn = 2;

        // The same fault may have taken the router, so the news must last until the link is back.
        private const int RememberedMs = 3_600_000;

        private int _seconds;
        private long _rememberedUntilMs;

        /// <summary>The last second was over the limit.</summary>
        public bool IsSeen => _seconds > 0;

        public bool IsOn => _seconds >= SecondsToWarn;

        public bool IsRecent { get; private set; }

        /// <summary>Takes each second's mean.</summary>
        public void Add(long nowMs, double volts)
        {
            _seconds = volts > LimitVolts ? _seconds + 1 : 0;
            if (IsOn)
            {
                _rememberedUntilMs = nowMs + RememberedMs;
            }

            IsRecent = nowMs < _rememberedUntilMs;
        }
    }
}
