using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Outbox;
using FireRisk.Meter.Runtime;
using FireRisk.Meter.Service;
using FireRisk.Meter.Storage;
using FireRisk.Meter.Uplink;
using FireRisk.Meter.Uplink.Dialling;
using FireRisk.Protocol;

namespace FireRisk.Meter
{
    /// <summary>What every kind of meter has beside its measurements: flash, network and service port.</summary>
    internal sealed class Station
    {
        private readonly INetwork _network;
        private readonly StallGate _gate;
        private readonly LastKnownTime _time;
        private IServiceRequests _requests;
        private ServicePort _service;

        /// <param name="boot">Random at each start.</param>
        public Station(IFlash flash, INetwork network, long boot, Pace pace)
        {
            _network = network;
            Flash = new PacedFlash(flash, pace);
            Settings = new SettingsStore(Flash);
            Calibrations = new CalibrationStore(Flash);
            Outbox = new ReadingOutbox(Flash, boot, ReadingOutbox.MaxSegments);
            if (network is IStallingNetwork stalling)
            {
                _gate = stalling.Gate;
                _time = new LastKnownTime(Flash, stalling.Clock);
            }
        }

        public PacedFlash Flash { get; }

        public SettingsStore Settings { get; }

        public CalibrationStore Calibrations { get; }

        public ReadingOutbox Outbox { get; }

        /// <summary>Null before <see cref="Serve"/>.</summary>
        public MqttUplink Uplink { get; private set; }

        /// <summary>The processor may stop for seconds at any moment before the next <see cref="Step"/>.</summary>
        public bool MayStall => _gate != null && _gate.IsOpen;

        /// <summary>Call it once, before the first step.</summary>
        public void Serve(ISerialLine line, IControlledMeter meter, IServiceRequests requests)
        {
            _requests = requests;
            Uplink = new MqttUplink(_network, Settings, Outbox, meter);
            _service = new ServicePort(line, requests, new StoreRequests(Settings, Calibrations, Outbox, Uplink), Flash.Pace);
        }

        /// <summary>Works for a slice of time, and never waits. It throws if flash or the service port does.</summary>
        public void Step(long now)
        {
            Flash.Pace.BeginSlice(now);
            _service.Poll(now);
            if (_requests.IsTesting)
            {
                Uplink.ListenOnly(now);
                return;
            }

            _time?.Keep(Settings.Current, now);
            Outbox.Tidy();
            Uplink.Poll(now);
            _gate?.OpenIfAsked();
        }

        /// <summary>Sets the firmware's version and the calibration in force.</summary>
        public void Describe(MeterStatus status)
        {
            Calibration calibration = Calibrations.Current;
            status.Firmware = MainLoop.FirmwareVersion;
            status.Calibration = calibration.Id;
            status.CalibratedMs = calibration.Id == 0 ? Reading.Absent : calibration.TimeMs;
            status.CalibrationDueMs = calibration.Id == 0 ? Reading.Absent : calibration.DueMs;
        }
    }
}
