using System;
using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Outbox;
using FireRisk.Meter.Safety;
using FireRisk.Meter.Service;
using FireRisk.Meter.Storage;
using FireRisk.Meter.Uplink;
using FireRisk.Protocol;

namespace FireRisk.Meter
{
    /// <summary>The whole meter. One thread calls <see cref="Step"/> for ever, so nothing in it needs a lock.</summary>
    public sealed class MainLoop : IControlledMeter
    {
        public const string FirmwareVersion = "0.1.0";

        // A failure stays in the status for long enough to be published and seen.
        private const int FaultShownMs = 3_600_000;

        private readonly IBoard _board;
        private readonly MqttUplink _uplink;
        private readonly ServicePort _service;
        private readonly BaselineStore _baseline;
        private long _faultUntilMs;

        /// <param name="boot">Random at each start.</param>
        public MainLoop(IBoard board, IFlash flash, INetwork network, ISerialLine serialLine, long boot)
        {
            _board = board;
            Settings = new SettingsStore(flash);
            Calibrations = new CalibrationStore(flash);
            Outbox = new ReadingOutbox(flash, boot);
            Instrument = new Instrument(board, Keep);
            _baseline = new BaselineStore(flash, Instrument.Warning);
            _uplink = new MqttUplink(network, Settings, Outbox, this) { Samples = Instrument.Samples };
            _service = new ServicePort(serialLine, new ServiceRequests(Instrument, Settings, Calibrations, Outbox, _uplink));
            Configure();
        }

        public Instrument Instrument { get; }

        public SettingsStore Settings { get; }

        public CalibrationStore Calibrations { get; }

        public ReadingOutbox Outbox { get; }

        /// <summary>Why the meter is not connected, when that is known.</summary>
        public string LinkProblem => _uplink.Problem;

        /// <summary>Measures, then communicates. It never throws.</summary>
        public void Step()
        {
            Configure();
            Instrument.Step();
            Communicate();
        }

        /// <summary>The half of a step that serves flash, network and service port. It never waits.</summary>
        public void Communicate()
        {
            long now = 0;
            try
            {
                now = _board.UptimeMs;
                _service.Poll(now);
                _baseline.SaveIfChanged();
                _uplink.Poll(now);
            }
            catch (Exception)
            {
                _faultUntilMs = now + FaultShownMs;
                Instrument.FailSafe();
            }

            Instrument.SelfTest.Record(Faults.Storage, now >= _faultUntilMs);
        }

        public void Describe(MeterStatus status)
        {
            Calibration calibration = Calibrations.Current;
            status.Firmware = FirmwareVersion;
            status.SelfTest = Instrument.SelfTest.State;
            status.Fault = Instrument.SelfTest.Describe() ?? Calibrations.Fault;
            status.Alarm = Instrument.Warning.IsOn;
            status.Calibration = calibration.Id;
            status.CalibratedMs = calibration.Id == 0 ? Reading.Absent : calibration.TimeMs;
            status.CalibrationDueMs = calibration.Id == 0 ? Reading.Absent : calibration.DueMs;
        }

        public string Obey(string command)
        {
            if (command == MeterCommand.SelfTest)
            {
                Instrument.RequestSelfTest();
            }
            else if (command == MeterCommand.MeasureLoop)
            {
                Instrument.RequestLoop();
            }
            else if (command == MeterCommand.Stop)
            {
                Instrument.Insulation.Stop();
            }
            else
            {
                return "unknown command";
            }

            return null;
        }

        private void Keep(Reading reading) => Outbox.Add(reading);

        private void Configure()
        {
            MeterSettings settings = Settings.Current;
            Instrument.Calibration = Calibrations.Current;
            Instrument.Circuit = settings.Circuit;
            Instrument.RatedAmps = settings.RatedMilliAmps / 1000.0;
            Instrument.LoopIntervalSeconds = settings.LoopIntervalSeconds;
        }
    }
}
