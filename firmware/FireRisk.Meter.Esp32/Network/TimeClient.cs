using FireRisk.Meter.Esp32.Board;
using nanoFramework.Networking;

namespace FireRisk.Meter.Esp32.Network
{
    /// <summary>
    /// SNTP, run only in short spells. The native client keeps a bare pointer to the server's name, which the garbage
    /// collector may move, so the name is given afresh for each spell.
    /// </summary>
    internal sealed class TimeClient
    {
        private const int AskEveryMs = 3_600_000;

        private string _server;
        private long _askedMs;

        public static void Stop() => Sntp.Stop();

        public void Ask(string server)
        {
            _server = server;
            _askedMs = Esp32Clock.SinceResetMs;
            Sntp.Stop();
            Sntp.Server1 = server;
            Sntp.Start();
        }

        /// <summary>Call it about twice a minute.</summary>
        public void Attend(bool isSet)
        {
            if (!isSet || Esp32Clock.SinceResetMs - _askedMs >= AskEveryMs)
            {
                Ask(_server);
            }
            else
            {
                Stop();
            }
        }
    }
}
