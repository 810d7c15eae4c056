using System;
using FireRisk.Meter.Outbox;
using FireRisk.Meter.Samples;
using FireRisk.Meter.Storage;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Meter.Uplink
{
    /// <summary>Keeps the meter connected, sends its outbox until each reading is acknowledged, and answers commands.</summary>
    public sealed class MqttUplink
    {
        private const int ConnectTimeoutMs = 60000;
        private const int StatusEveryMs = 900000;

        // A link that falls sooner than this has not proved itself, and the waits go on growing.
        private const int SteadyMs = 60000;

        // M2Mqtt can stay "connected" to a broker that has gone, so silence ends the session.
        private const int MostUnansweredRounds = 4;

        // During a test a longer message would take too long to read. Every command is shorter.
        private const int LongestCommandBytes = 128;

        private readonly INetwork _network;
        private readonly SettingsStore _store;
        private readonly ReadingOutbox _outbox;
        private readonly IControlledMeter _meter;
        private readonly BackOff _reconnect;
        private readonly BackOff _resend;

        private MeterSettings _settings;
        private MeterStatus _status = new();
        private MeterStatus _published = new();
        private LinkState _state;
        private long _sinceMs;
        private long _connectAtMs;
        private long _resendAtMs;
        private long _statusAtMs;
        private int _inFlight;
        private int _unansweredRounds;

        public MqttUplink(INetwork network, SettingsStore settings, ReadingOutbox outbox, IControlledMeter meter)
        {
            _network = network;
            _store = settings;
            _outbox = outbox;
            _meter = meter;
            var random = new Random((int)(outbox.Boot & int.MaxValue));
            _reconnect = new BackOff(random, 2000);
            _resend = new BackOff(random, 20000);
        }

        /// <summary>Why the meter is not connected, when that is known.</summary>
        public string Problem { get; private set; }

        internal bool IsUp => _state == LinkState.Up;

        internal Sampler Samples { get; set; }

        /// <summary>Does what is due and returns. No failure of the network reaches the caller.</summary>
        public void Poll(long uptimeMs)
        {
            try
            {
                KeepConnected(uptimeMs);
                if (_state == LinkState.Up)
                {
                    Receive(uptimeMs);
                    SendStatus(uptimeMs);
                    SendSample(uptimeMs);
                    SendReadings(uptimeMs);
                }
            }
            catch (Exception failure)
            {
                Drop(uptimeMs, failure is OutOfMemoryException ? "the meter is short of memory" : failure.Message);
            }
        }

        /// <summary>The present status. The object is used again by the next call.</summary>
        public MeterStatus Describe(long uptimeMs)
        {
            MeterStatus status = _status;
            status.Fault = null;
            _meter.Describe(status);
            status.Fault ??= _outbox.Fault ?? _store.Fault;
            status.Online = _state == LinkState.Up;
            status.Outbox = _outbox.Count;
            status.Dropped = _outbox.Dropped;
            status.RatedMilliAmps = _store.Current.RatedMilliAmps;
            status.Boot = _outbox.Boot;
            status.UptimeMs = uptimeMs;
            return status;
        }

        /// <summary>
        /// Stands in for <see cref="Poll"/> during a test: it answers one command, so that a test can be stopped, and touches
        /// no flash. An ack is let go, and its reading is sent again afterwards.
        /// </summary>
        internal void ListenOnly(long now)
        {
            _inFlight = 0;

            // An attempt to connect waits for the test, and must not be taken for a broker that does not answer.
            _sinceMs = _state == LinkState.Connecting ? now : _sinceMs;
            try
            {
                NetworkMessage message = _state == LinkState.Up ? _network.Receive() : null;
                if (message != null && message.Payload.Length <= LongestCommandBytes && message.Topic == Topic(Topics.Command))
                {
                    Answer(new JsonFields(message.Payload), now);
                }
            }
            catch (Exception failure)
            {
                Drop(now, failure.Message);
            }
        }

        private void KeepConnected(long now)
        {
            if (_settings != _store.Current)
            {
                Drop(now, null);
                _settings = _store.Current;
                _reconnect.Reset();
                _connectAtMs = now;
            }

            if (_state == LinkState.Down)
            {
                if (now < _connectAtMs || _settings.MeterId.Length == 0 || _settings.BrokerHost.Length == 0)
                {
                    return;
                }

                _state = LinkState.Connecting;
                _sinceMs = now;
                string[] subscriptions = { Topic(Topics.Ack), Topic(Topics.Command) };
                _network.Connect(_settings, Topic(Topics.Status), MeterStatus.LastWill(), subscriptions);
            }

            LinkState link = _network.State;
            if (link == LinkState.Down || (link == LinkState.Connecting && now - _sinceMs > ConnectTimeoutMs))
            {
                Drop(now, _network.Problem ?? "the broker does not answer");
            }
            else if (link == LinkState.Up && _state != LinkState.Up)
            {
                _state = LinkState.Up;
                _sinceMs = _statusAtMs = now;
                _inFlight = _unansweredRounds = 0;
                Samples?.Reconnected();
                Problem = null;
            }
        }

        private void Drop(long now, string problem)
        {
            if (_state == LinkState.Up && now - _sinceMs >= SteadyMs)
            {
                _reconnect.Reset();
            }

            bool open = _state != LinkState.Down;
            _state = LinkState.Down;
            _connectAtMs = now + _reconnect.NextMs();
            Problem = problem;
            try
            {
                if (open)
                {
                    _network.Disconnect();
                }
            }
            catch (Exception)
            {
                // The session is being abandoned either way.
            }
        }

        // Bounded, so that a flood of messages cannot hold up the measurements.
        private void Receive(long now)
        {
            NetworkMessage message;
            for (int taken = 0; taken < 2 * ReadingOutbox.Window && (message = _network.Receive()) != null; taken++)
            {
                _outbox.Pace.KeepAlive();
                if (message.Topic == Topic(Topics.Ack))
                {
                    Acknowledge(Ack.Parse(message.Payload), now);
                }
                else if (message.Topic == Topic(Topics.Command))
                {
                    Answer(new JsonFields(message.Payload), now);
                }

                if (!_outbox.Pace.HasTime)
                {
                    return;
                }
            }
        }

        private void Acknowledge(Ack ack, long now)
        {
            int index = ack == null ? -1 : _outbox.Acknowledge(ack.Boot, ack.Seq);
            if (index >= 0 && index < _inFlight)
            {
                _inFlight--;
            }

            // The time-out is the oldest reading's: acks for later ones must not put off sending it again.
            if (index == 0)
            {
                _unansweredRounds = 0;
                _resend.Reset();
                _resendAtMs = now + _resend.NextMs();
            }
        }

        private void Answer(JsonFields json, long now)
        {
            MeterCommand command = MeterCommand.Read(json);
            string refused = command == null ? json.Error ?? "command is missing"
                : command.Name == MeterCommand.Status ? null
                : _meter.Obey(command.Name);
            _statusAtMs = refused == null ? now : _statusAtMs;
            _network.Publish(Topic(Topics.Reply), new MeterReply(json.Count("id"), refused).Encode(), false);
        }

        private void SendStatus(long now)
        {
            MeterStatus status = Describe(now);
            MeterStatus last = _published;
            bool backlogCleared = last.Outbox > ReadingOutbox.Window && status.Outbox == 0;
            bool selfTestEnded = last.SelfTestPending && !status.SelfTestPending;
            if (now >= _statusAtMs || backlogCleared || selfTestEnded
                || status.SelfTest != last.SelfTest || status.Fault != last.Fault
                || status.Alarm != last.Alarm || status.Calibration != last.Calibration || status.Dropped != last.Dropped)
            {
                _network.Publish(Topic(Topics.Status), status.Encode(), true);
                _statusAtMs = now + StatusEveryMs;
                _published = status;
                _status = last;
            }
        }

        private void SendSample(long now)
        {
            byte[] message = Samples?.TakeMessage(now);
            if (message != null)
            {
                _network.Publish(Topic(Topics.Sample), message, false);
            }
        }

        private void SendReadings(long now)
        {
            if (_inFlight > 0 && now >= _resendAtMs)
            {
                _inFlight = 0;
                if (++_unansweredRounds >= MostUnansweredRounds)
                {
                    Drop(now, "the host does not acknowledge readings");
                    return;
                }
            }

            Reading reading;
            while ((reading = _outbox.Peek(_inFlight)) != null)
            {
                if (_inFlight++ == 0)
                {
                    _resendAtMs = now + _resend.NextMs();
                }

                _network.Publish(Topic(Topics.Reading), ReadingJson.Encode(reading), false);
                if (!_outbox.Pace.HasTime)
                {
                    return;
                }
            }
        }

        private string Topic(string channel) => Topics.Of(_settings.MeterId, channel);
    }
}
