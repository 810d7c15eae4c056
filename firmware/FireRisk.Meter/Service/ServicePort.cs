using System;
using FireRisk.Meter.Runtime;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Meter.Service
{
    /// <summary>The meter's end of the cable. It speaks only when asked, and ignores what fails its checksum.</summary>
    public sealed class ServicePort
    {
        // Bounded, so that a babbling line cannot hold up the measurements.
        private const int MostReadsPerPoll = 8;

        private readonly ISerialLine _line;
        private readonly IServiceRequests _requests;
        private readonly StoreRequests _stores;
        private readonly Pace _pace;
        private readonly ServiceFrames _frames = new();
        private readonly byte[] _arrived = new byte[256];
        private MeterCommand _last;
        private byte[] _lastReply;

        public ServicePort(ISerialLine line, ServiceRequests requests)
            : this(line, requests, requests.Stores, new Pace())
        {
        }

        internal ServicePort(ISerialLine line, IServiceRequests requests, StoreRequests stores, Pace pace)
        {
            _line = line;
            _requests = requests;
            _stores = stores;
            _pace = pace;
        }

        public void Poll(long uptimeMs)
        {
            try
            {
                bool goOn = true;
                for (int reads = 0; goOn && reads < MostReadsPerPoll; reads++)
                {
                    goOn = TakeArrived(uptimeMs) && _pace.HasTime;
                }
            }
            finally
            {
                _requests.StopIfAbandoned(uptimeMs);
            }
        }

        private bool TakeArrived(long uptimeMs)
        {
            int count = _line.Read(_arrived, 0, _arrived.Length);
            for (int i = 0; i < count; i++)
            {
                byte next = _arrived[i];
                if (next == '\n')
                {
                    _pace.KeepAlive();
                }

                JsonFields request = _frames.Take(next);
                if (request != null)
                {
                    Answer(request, uptimeMs);
                }
            }

            return count > 0;
        }

        private void Answer(JsonFields request, long uptimeMs)
        {
            MeterCommand command = MeterCommand.Read(request);
            if (command == null)
            {
                return;
            }

            // A laptop that missed the reply asks again with the same id, and must not have its request carried out twice.
            if (_last == null || command.Id == 0 || command.Id != _last.Id || command.Name != _last.Name)
            {
                var reply = new JsonWriter();
                try
                {
                    _pace.KeepAlive();
                    if (!_requests.TryCarryOut(command.Name, request, reply, uptimeMs))
                    {
                        _stores.CarryOut(command.Name, request, reply, uptimeMs, _requests.IsTesting);
                    }
                }
                catch (Exception failure)
                {
                    request.Refuse(failure.Message ?? "the meter failed");
                }

                _pace.KeepAlive();
                _last = command;
                _lastReply = ServiceFrames.Encode(new MeterReply(command.Id, request.Error).Write(reply));
            }

            _line.Write(_lastReply);
        }
    }
}
