namespace FireRisk.Meter.Runtime
{
    internal delegate long UptimeSource();

    internal delegate void WatchdogKick();

    /// <summary>
    /// Shares a slow interpreter between measuring and everything else. Work that can wait asks <see cref="HasTime"/>, and
    /// work that cannot be left half done calls <see cref="KeepAlive"/> between its parts.
    /// </summary>
    internal sealed class Pace
    {
        private const int SliceMs = 150;

        private readonly UptimeSource _uptime;
        private readonly WatchdogKick _kick;
        private long _sliceEndsMs;

        /// <summary>For a caller with no clock and no watchdog: there is always time.</summary>
        public Pace()
        {
        }

        /// <param name="kick">Null on a board with no watchdog.</param>
        public Pace(UptimeSource uptime, WatchdogKick kick)
        {
            _uptime = uptime;
            _kick = kick;
        }

        public bool HasTime => _uptime == null || _uptime() < _sliceEndsMs;

        public void BeginSlice(long nowMs) => _sliceEndsMs = nowMs + SliceMs;

        public void KeepAlive() => _kick?.Invoke();
    }
}
