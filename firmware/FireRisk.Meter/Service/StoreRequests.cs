using System;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Outbox;
using FireRisk.Meter.Storage;
using FireRisk.Meter.Uplink;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Meter.Service
{
    /// <summary>The laptop's requests that every kind of meter answers alike: identity, settings, calibration, outbox.</summary>
    internal sealed class StoreRequests
    {
        // Encoding more would take the interpreter longer than the laptop waits.
        private const int PullBytes = 512;

        private readonly SettingsStore _settings;
        private readonly CalibrationStore _calibrations;
        private readonly ReadingOutbox _outbox;
        private readonly MqttUplink _uplink;

        public StoreRequests(SettingsStore settings, CalibrationStore calibrations, ReadingOutbox outbox, MqttUplink uplink)
        {
            _settings = settings;
            _calibrations = calibrations;
            _outbox = outbox;
            _uplink = uplink;
        }

        public static void Require(bool condition, string otherwise)
        {
            if (!condition)
            {
                throw new InvalidOperationException(otherwise);
            }
        }

        public void CarryOut(string command, JsonFields request, JsonWriter reply, long now, bool isTesting)
        {
            if (command == ServiceCommand.Identify)
            {
                _uplink.Describe(now).Write(reply).Number("protocol", ServiceCommand.Version).Text("network", _uplink.Problem);
            }
            else if (command == ServiceCommand.Settings)
            {
                _settings.Current.Write(reply);
            }
            else if (isTesting)
            {
                // Flash can stall the processor for longer than a sample may be late.
                request.Refuse("an insulation test is under way");
            }
            else
            {
                UseFlash(command, request, reply);
            }
        }

        private void UseFlash(string command, JsonFields request, JsonWriter reply)
        {
            if (command == ServiceCommand.Configure)
            {
                MeterSettings changed = _settings.Current.With(request);
                if (request.Error == null)
                {
                    _settings.Save(changed);
                }
            }
            else if (command == ServiceCommand.Calibration)
            {
                _calibrations.Load();
                string data = Hex.Encode(CalibrationStore.Encode(_calibrations.Current));
                _outbox.Pace.KeepAlive();
                reply.Text("data", data);
            }
            else if (command == ServiceCommand.Calibrate)
            {
                Calibrate(request.Text("data", JsonFields.MaxBytes));
            }
            else if (command == ServiceCommand.RollBack)
            {
                long id = request.Count("calibration");
                Require(id != 0 && id == _calibrations.Current.Id, "that calibration is not in force");
                _calibrations.RollBack();
            }
            else if (command == ServiceCommand.Pull)
            {
                WritePiece(request, reply);
            }
            else
            {
                request.Refuse("this firmware has no such command");
            }
        }

        private void Calibrate(string data)
        {
            _outbox.Pace.KeepAlive();
            Calibration calibration = CalibrationStore.Decode(Hex.Decode(data));
            Require(calibration.Id != 0 && calibration.Id != _calibrations.Current.Id, "a calibration needs a new id");
            _calibrations.Save(calibration);
        }

        // A file is only ever appended to, so an offset holds for as long as the file keeps its name.
        private void WritePiece(JsonFields request, JsonWriter reply)
        {
            int number = (int)request.Number("from", 0, int.MaxValue, 0);
            int offset = (int)request.Number("offset", 0, Segment.MaxBytes, 0);
            Segment segment = _outbox.SegmentFrom(number);
            if (segment != null)
            {
                byte[] file = _outbox.Read(segment);
                int left = offset < file.Length ? file.Length - offset : 0;
                var piece = new byte[left < PullBytes ? left : PullBytes];
                Array.Copy(file, left == 0 ? 0 : offset, piece, 0, piece.Length);
                reply.Text("file", segment.Name).Number("next", segment.Last + 1).Text("data", Hex.Encode(piece));
            }
        }
    }
}
