using System.Threading;
using FireRisk.Meter.Storage;
using FireRisk.Meter.Uplink;
using FireRisk.Meter.Uplink.Dialling;

namespace FireRisk.Meter.Esp32.Network
{
    /// <summary>Runs one session at a time on a thread of its own, because joining, resolving and closing all block.</summary>
    internal sealed class MqttNetwork : IStallingNetwork
    {
        private readonly WifiLink _wifi = new();
        private readonly AutoResetEvent _requested = new(false);
        private MqttSession _session;

        public MqttNetwork(WallClock clock)
        {
            Clock = clock;
            new Thread(RunSessions).Start();
        }

        public StallGate Gate { get; } = new StallGate();

        public WallClock Clock { get; }

        public LinkState State => _session == null ? LinkState.Down : _session.State;

        public string Problem => _session?.Problem;

        public void Connect(MeterSettings settings, string willTopic, byte[] will, string[] subscriptions)
        {
            Disconnect();
            _session = new MqttSession(_wifi, settings, willTopic, will, subscriptions);
            _requested.Set();
        }

        public void Disconnect() => _session?.End(null);

        public void Publish(string topic, byte[] payload, bool retain) => _session?.Publish(topic, payload, retain);

        public NetworkMessage Receive() => _session?.Receive();

        private void RunSessions()
        {
            while (_requested.WaitOne())
            {
                _session.Run(this);
            }
        }
    }
}
