namespace FireRisk.Meter.Uplink.Dialling
{
    /// <summary>
    /// DNS and the TLS handshake stop every thread for seconds. The network's thread asks here first. The main loop opens the
    /// gate only between steps with nothing switched on, and starts no pulse and no test until it is shut again.
    /// </summary>
    internal sealed class StallGate
    {
        private readonly object _lock = new();
        private bool _isAsked;

        public bool IsOpen { get; private set; }

        /// <summary>For the network's thread, again and again until it is true.</summary>
        public bool TryEnter()
        {
            _isAsked = true;
            return IsOpen;
        }

        /// <summary>For the network's thread, whether it has entered or given up.</summary>
        public void Leave()
        {
            lock (_lock)
            {
                _isAsked = false;
                IsOpen = false;
            }
        }

        /// <summary>For the main loop.</summary>
        public void OpenIfAsked()
        {
            lock (_lock)
            {
                IsOpen = _isAsked;
            }
        }
    }
}
