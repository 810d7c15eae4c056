namespace FireRisk.Meter.Uplink.Dialling
{
    /// <summary>
    /// Tells a guess in the chip's clock from the true time. A guess is good enough for a certificate's dates, but must never
    /// date a reading. It is always set too early, so a time server shows itself by a jump.
    /// </summary>
    internal sealed class WallClock
    {
        private const int GuessEarlyByMs = 60_000;
        private const int LeastJumpMs = 10_000;

        // A time server that gives an earlier time than 2025 has none itself.
        private const long EarliestMs = 1_735_689_600_000;

        private readonly IChipClock _chip;

        // The network's thread reads while the main thread guesses.
        private readonly object _lock = new();
        private long _guessedAtBootMs;
        private bool _isSet;

        public WallClock(IChipClock chip)
        {
            _chip = chip;

            // The chip's clock outlasts a restart, and may still hold a guess from before it.
            SetChip(GuessEarlyByMs);
        }

        /// <summary>0 until a time server has answered.</summary>
        public long UnixTimeMs
        {
            get
            {
                lock (_lock)
                {
                    long now = _chip.UnixTimeMs;
                    if (!_isSet && now >= EarliestMs)
                    {
                        long jump = now - _chip.UptimeMs - _guessedAtBootMs;
                        _isSet = jump > LeastJumpMs || jump < -LeastJumpMs;
                    }

                    return _isSet ? now : 0;
                }
            }
        }

        /// <summary>The true time, or else one that has certainly passed; 0 with neither.</summary>
        public long KnownMs
        {
            get
            {
                long now = _chip.UnixTimeMs;
                return now >= EarliestMs ? now : 0;
            }
        }

        /// <summary>Does nothing once the true time is known.</summary>
        public void Guess(long lastKnownMs)
        {
            lock (_lock)
            {
                if (lastKnownMs >= EarliestMs && UnixTimeMs == 0)
                {
                    SetChip(lastKnownMs - GuessEarlyByMs);
                }
            }
        }

        private void SetChip(long unixTimeMs)
        {
            _chip.Set(unixTimeMs);
            _guessedAtBootMs = _chip.UnixTimeMs - _chip.UptimeMs;
        }
    }
}
