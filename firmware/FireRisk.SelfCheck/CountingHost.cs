using System.Collections;
using FireRisk.Meter.Storage;
using FireRisk.Meter.Uplink;
using FireRisk.Protocol;

namespace FireRisk.SelfCheck
{
    /// <summary>A host that can be out of reach, and that counts and acknowledges the readings of one earlier boot.</summary>
    internal sealed class CountingHost : INetwork
    {
        private readonly ArrayList _acks = new();
        private readonly long _countedBoot;
        private string _meter;
        private long _lastSeq = -1;

        public CountingHost(long countedBoot) => _countedBoot = countedBoot;

        public bool IsReachable { get; set; }

        public LinkState State { get; private set; }

        public string Problem => null;

        /// <summary>Only those that came in order, and each once.</summary>
        public int Readings { get; private set; }

        public void Connect(MeterSettings settings, string willTopic, byte[] will, string[] subscriptions)
        {
            _meter = settings.MeterId;
            State = IsReachable ? LinkState.Up : LinkState.Down;
        }

        public void Disconnect() => State = LinkState.Down;

        public void Publish(string topic, byte[] payload, bool retain)
        {
            if (topic != Topics.Of(_meter, Topics.Reading)
                || !ReadingJson.TryParse(payload, 0, payload.Length, out Reading read, out _))
            {
                return;
            }

            if (read.Boot == _countedBoot && read.Seq > _lastSeq)
            {
                _lastSeq = read.Seq;
                Readings++;
            }

            _acks.Add(new Ack(read.Boot, read.Seq).Encode());
        }

        public NetworkMessage Receive()
        {
            if (_acks.Count == 0)
            {
                return null;
            }

            var message = new NetworkMessage(Topics.Of(_meter, Topics.Ack), (byte[])_acks[0]);
            _acks.RemoveAt(0);
            return message;
        }
    }
}
