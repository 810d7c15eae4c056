using System;
using FireRisk.Meter.Storage;

namespace FireRisk.Meter.Uplink.Dialling
{
    /// <summary>One attempt to reach the broker: the order of its stages, and the cause when one fails.</summary>
    internal sealed class Dialler
    {
        private const int ClockWaitMs = 5_000;

        private readonly IDialledLink _link;
        private readonly MeterSettings _settings;
        private readonly StallGate _gate;
        private readonly WallClock _clock;
        private bool _hasJoined;
        private long _clockWaitEndsMs;

        // What an exception would mean now.
        private string _failure = "the Wi-Fi radio does not start";

        public Dialler(IDialledLink link, MeterSettings settings, IStallingNetwork network)
        {
            _link = link;
            _settings = settings;
            _gate = network.Gate;
            _clock = network.Clock;
        }

        /// <summary>Why the attempt failed; null if it has not.</summary>
        public string Problem { get; private set; }

        private string TimeServer => _settings.TimeServer.Length > 0 ? _settings.TimeServer : MeterSettings.DefaultTimeServer;

        /// <summary>The network's thread calls it, with short sleeps, until it is true: logged in, or failed.</summary>
        public bool Step(long uptimeMs)
        {
            try
            {
                if (!_hasJoined)
                {
                    Join();
                    return Problem != null;
                }

                if (WaitsForTheClock(uptimeMs))
                {
                    return false;
                }

                if (_settings.UseTls && _clock.KnownMs == 0)
                {
                    Problem = NoTime("TLS cannot check the broker's certificate");
                }
                else if (_gate.TryEnter())
                {
                    Connect();
                }
                else
                {
                    return false;
                }
            }
            catch (OutOfMemoryException)
            {
                Problem = "the meter has too little memory to connect";
            }
            catch (Exception)
            {
                Problem = _failure;
            }

            _gate.Leave();
            return true;
        }

        private void Join()
        {
            Problem = _link.JoinWifi(_settings);
            if (Problem == null)
            {
                _hasJoined = true;
                _link.AskForTime(TimeServer);
            }
        }

        // A network without a time server must still get its readings through.
        private bool WaitsForTheClock(long uptimeMs)
        {
            if (_clockWaitEndsMs == 0)
            {
                _clockWaitEndsMs = uptimeMs + ClockWaitMs;
            }

            return _clock.UnixTimeMs == 0 && uptimeMs < _clockWaitEndsMs;
        }

        private void Connect()
        {
            if (_settings.UseTls && _settings.CaCertificate.Length > 0)
            {
                _failure = "the certificate of the broker's authority cannot be read";
                _link.ReadAuthority(_settings.CaCertificate);
            }

            _failure = "the broker's name cannot be resolved";
            _link.FindBroker(_settings);
            _failure = WhyLogInFails();
            Problem = _link.LogIn(_settings);
        }

        private string WhyLogInFails()
        {
            if (!_settings.UseTls)
            {
                return "the broker does not answer";
            }

            const string Failed = "the broker does not answer, or its certificate is not trusted";
            return _clock.UnixTimeMs != 0 ? Failed : Failed + "; " + NoTime("a renewed certificate looks not yet valid");
        }

        private string NoTime(string consequence) =>
            "the time server " + TimeServer + " does not answer, so " + consequence
            + ". Set a time server, or configure the meter again to give it the laptop's time";
    }
}
