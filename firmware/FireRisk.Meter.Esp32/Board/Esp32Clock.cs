using System;
using FireRisk.Meter.Uplink.Dialling;
using nanoFramework.Hardware.Esp32;
using nanoFramework.Runtime.Native;

namespace FireRisk.Meter.Esp32.Board
{
    /// <summary>Its Unix time may be a guess: date a reading by <see cref="WallClock"/>.</summary>
    internal sealed class Esp32Clock : IChipClock
    {
        private const long UnixEpochTicks = 621_355_968_000_000_000;

        public static long SinceResetMs => (long)(HighResTimer.GetCurrent() / 1000);

        public long UptimeMs => SinceResetMs;

        public long UnixTimeMs => (DateTime.UtcNow.Ticks - UnixEpochTicks) / TimeSpan.TicksPerMillisecond;

        public void Set(long unixTimeMs) =>
            Rtc.SetSystemTime(new DateTime(UnixEpochTicks + (unixTimeMs * TimeSpan.TicksPerMillisecond)));
    }
}
