using System;
using FireRisk.Meter.Storage;

namespace FireRisk.Meter.Uplink.Dialling
{
    /// <summary>Keeps the time in flash, daily, so that TLS can connect after a restart with no time server.</summary>
    internal sealed class LastKnownTime
    {
        private const int SaveEveryMs = 86_400_000;
        private const int LookEveryMs = 10_000;

        private readonly AtomicFile _file;
        private readonly WallClock _clock;
        private long _savedMs;
        private long _configuredAtMs;
        private long _lookAtMs;

        public LastKnownTime(IFlash flash, WallClock clock)
        {
            _file = new AtomicFile(flash, "clock", 1);
            _clock = clock;
            byte[] stored = _file.Load(16);
            if (stored != null)
            {
                _savedMs = BitConverter.ToInt64(stored, 0);
                _configuredAtMs = BitConverter.ToInt64(stored, 8);
                clock.Guess(_savedMs);
            }
        }

        public void Keep(MeterSettings settings, long uptimeMs)
        {
            // A laptop's word replaces the guess even if it is earlier, so that a wrong one can be put right.
            bool reconfigured = settings.ConfiguredAtMs != _configuredAtMs;
            if (reconfigured)
            {
                _configuredAtMs = settings.ConfiguredAtMs;
                _clock.Guess(_configuredAtMs);
            }
            else if (uptimeMs < _lookAtMs)
            {
                return;
            }

            _lookAtMs = uptimeMs + LookEveryMs;
            long knownMs = _clock.KnownMs;
            if (knownMs != 0 && (reconfigured || knownMs - _savedMs >= SaveEveryMs || _savedMs - knownMs >= SaveEveryMs))
            {
                // Noted first, so that a flash that fails is not written again and again.
                _savedMs = knownMs;
                var bytes = new byte[16];
                Array.Copy(BitConverter.GetBytes(knownMs), 0, bytes, 0, 8);
                Array.Copy(BitConverter.GetBytes(_configuredAtMs), 0, bytes, 8, 8);
                _file.Save(bytes);
            }
        }
    }
}
