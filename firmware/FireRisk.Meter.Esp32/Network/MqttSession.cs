using System;
using System.Collections;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Threading;
using FireRisk.Meter.Esp32.Board;
using FireRisk.Meter.Storage;
using FireRisk.Meter.Uplink;
using FireRisk.Meter.Uplink.Dialling;
using FireRisk.Protocol.Json;
using nanoFramework.M2Mqtt;
using nanoFramework.M2Mqtt.Messages;

namespace FireRisk.Meter.Esp32.Network
{
    /// <summary>One attempt, with a client of its own: M2Mqtt resolves the broker's name only when it is made.</summary>
    internal sealed class MqttSession : IDialledLink
    {
        private const ushort KeepAliveSeconds = 60;
        private const int MostQueued = 48;
        private const int SubscriptionRefused = 0x80;
        private const int DialPollMs = 50;
        private const int ClockPollMs = 30_000;

        private readonly WifiLink _wifi;
        private readonly TimeClient _time = new();
        private readonly MeterSettings _settings;
        private readonly string _willTopic;
        private readonly byte[] _will;
        private readonly string[] _subscriptions;
        private readonly ArrayList _inbox = new();
        private readonly ManualResetEvent _ended = new(false);
        private X509Certificate _authority;
        private MqttClient _client;
        private bool _isSubscribed;
        private bool _isOver;

        public MqttSession(WifiLink wifi, MeterSettings settings, string willTopic, byte[] will, string[] subscriptions)
        {
            _wifi = wifi;
            _settings = settings;
            _willTopic = willTopic;
            _will = will;
            _subscriptions = subscriptions;
        }

        public LinkState State => _isOver ? LinkState.Down : _isSubscribed ? LinkState.Up : LinkState.Connecting;

        public string Problem { get; private set; }

        /// <summary>Blocks until the session is over and its socket closed.</summary>
        public void Run(IStallingNetwork network)
        {
            try
            {
                var dialler = new Dialler(this, _settings, network);
                while (!_isOver && !dialler.Step(Esp32Clock.SinceResetMs))
                {
                    Thread.Sleep(DialPollMs);
                }

                if (dialler.Problem != null)
                {
                    End(dialler.Problem);
                }

                while (!_ended.WaitOne(ClockPollMs, false))
                {
                    _time.Attend(isSet: network.Clock.UnixTimeMs != 0);
                }
            }
            catch (Exception)
            {
                End("the network library fails");
            }
            finally
            {
                network.Gate.Leave();
                Close();
            }
        }

        public void End(string problem)
        {
            Problem = _isOver ? Problem : problem;
            _isOver = true;
            _ended.Set();
        }

        /// <summary>Throws if the queue is full, which means that the broker has stopped taking messages.</summary>
        public void Publish(string topic, byte[] payload, bool retain)
        {
            if (State == LinkState.Up)
            {
                _client.Publish(topic, payload, null, null, MqttQoSLevel.AtLeastOnce, retain);
            }
        }

        public NetworkMessage Receive()
        {
            lock (_inbox)
            {
                if (_inbox.Count == 0)
                {
                    return null;
                }

                var message = (NetworkMessage)_inbox[0];
                _inbox.RemoveAt(0);
                return message;
            }
        }

        public string JoinWifi(MeterSettings settings) => _wifi.Join(settings);

        public void AskForTime(string server) => _time.Ask(server);

        public void ReadAuthority(string pem) => _authority = new X509Certificate(pem);

        // Without a certificate in the settings, the broker is checked against the authorities stored by nanoff.
        public void FindBroker(MeterSettings settings)
        {
            MqttSslProtocols protocol = settings.UseTls ? MqttSslProtocols.TLSv1_2 : MqttSslProtocols.None;
            _client = new MqttClient(settings.BrokerHost, settings.BrokerPort, settings.UseTls, _authority, null, protocol);
            _client.Settings.InflightQueueSize = MostQueued;
            _client.Settings.ValidateServerCertificate = true;
            _client.MqttMsgPublishReceived += OnMessage;
            _client.MqttMsgSubscribed += OnSubscribed;
            _client.ConnectionClosed += (_, _) => End("the connection to the broker was lost");
        }

        public string LogIn(MeterSettings settings)
        {
            MqttReasonCode answer = _client.Connect(
                clientId: settings.MeterId,
                username: settings.MeterId,
                password: settings.BrokerPassword,
                willRetain: true,
                willQosLevel: MqttQoSLevel.AtLeastOnce,
                willFlag: true,
                willTopic: _willTopic,
                willMessage: Encoding.UTF8.GetString(_will, 0, _will.Length),
                cleanSession: true,
                keepAlivePeriod: KeepAliveSeconds);
            if (answer != MqttReasonCode.Success)
            {
                return "the broker refuses the meter's id or password (code " + ((int)answer).ToString() + ")";
            }

            var levels = new MqttQoSLevel[_subscriptions.Length];
            for (int i = 0; i < levels.Length; i++)
            {
                levels[i] = MqttQoSLevel.AtLeastOnce;
            }

            _client.Subscribe(_subscriptions, levels);
            return null;
        }

        // No DISCONNECT is sent, so the broker publishes the last will.
        private void Close()
        {
            try
            {
                TimeClient.Stop();
                _client?.Dispose();
            }
            catch (Exception)
            {
                // This thread must live on for the next session.
            }
        }

        private void OnSubscribed(object sender, MqttMsgSubscribedEventArgs subscribed)
        {
            foreach (MqttQoSLevel granted in subscribed.GrantedQoSLevels)
            {
                if ((int)granted >= SubscriptionRefused)
                {
                    End("the broker does not let the meter read its own topics");
                }
            }

            _isSubscribed = true;
        }

        // A dropped ack only means that its reading is sent again.
        private void OnMessage(object sender, MqttMsgPublishEventArgs message)
        {
            lock (_inbox)
            {
                if (_inbox.Count < MostQueued && message.Message != null && message.Message.Length <= JsonFields.MaxBytes)
                {
                    _inbox.Add(new NetworkMessage(message.Topic, message.Message));
                }
            }
        }
    }
}
