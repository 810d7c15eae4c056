using System;
using FireRisk.Meter.Board;
using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Outbox;
using FireRisk.Meter.Runtime;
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
        public const string FirmwareVersion = "0.2.0";

        // A failure stays in the status for long enough to be published and seen.
        private const int FaultShownMs = 3_600_000;

        private readonly IBoard _board;
        private readonly Station _station;
        private readonly BaselineStore _baseline;
        private long _faultUntilMs;

        /// <param name="boot">Random at each start.</param>
        public MainLoop(IBoard board, IFlash flash, INetwork network, ISerialLine serialLine, long boot)
        {
            _board = board;
            _station = new Station(flash, network, boot, new Pace(Uptime, Kick));
            Instrument = new Instrument(board, Keep);
            _baseline = new BaselineStore(_station.Flash, Instrument.Warning);
            _station.Serve(serialLine, this, new ServiceRequests(Instrument, Settings));
            _station.Uplink.Samples = Instrument.Samples;
            Configure();
        }

        public Instrument Instrument { get; }

        public SettingsStore Settings => _station.Settings;

        public CalibrationStore Calibrations => _station.Calibrations;

        public ReadingOutbox Outbox => _station.Outbox;

        /// <summary>Why the meter is not connected, when that is known.</summary>
        public string LinkProblem => _station.Uplink.Problem;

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
                _station.Step(now);
                if (!Instrument.Insulation.IsTesting)
                {
                    _baseline.SaveIfChanged();
                }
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
            _station.Describe(status);
            status.SelfTest = Instrument.SelfTest.State;
            status.SelfTestPending = Instrument.SelfTest.Pending;
            status.Fault = MonitorFaults.Join(Instrument.Danger, Instrument.SelfTest.Describe() ?? Calibrations.Fault);
            status.Alarm = Instrument.Warning.IsOn || Instrument.OverVoltage.IsOn;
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

        private long Uptime() => _board.UptimeMs;

        // A board that fails shows in the next measurement, and must not pass for a fault of the flash.
        private void Kick()
        {
            try
            {
                Watchdog.Kick(_board);
            }
            catch (Exception)
            {
                Instrument?.FailSafe();
            }
        }

        private void Configure()
        {
            MeterSettings settings = Settings.Current;
            Instrument.Calibration = Calibrations.Current;
            Instrument.Circuit = settings.Circuit;
            Instrument.RatedAmps = settings.RatedMilliAmps / 1000.0;
            Instrument.LoopIntervalSeconds = settings.LoopIntervalSeconds;
            Instrument.MayStall = _station.MayStall;
        }
    }
}
