using System;
using FireRisk.Meter.Runtime;
using FireRisk.Meter.Service;
using FireRisk.Meter.Storage;
using FireRisk.Meter.Uplink;
using FireRisk.Protocol;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>The whole firmware of a ready-made board. One thread calls <see cref="Step"/> for ever.</summary>
    internal sealed class MonitorLoop : IControlledMeter
    {
        private const int IdleMs = 40;

        // A failure stays in the status for long enough to be published and seen.
        private const int FaultShownMs = 3_600_000;

        private readonly IMonitorBoard _board;
        private long _faultUntilMs;
        private bool _storageFails;

        /// <param name="boot">Random at each start.</param>
        public MonitorLoop(IMonitorBoard board, IFlash flash, INetwork network, ISerialLine serialLine, long boot)
        {
            _board = board;
            Station = new Station(flash, network, boot, new Pace(Uptime, null));
            Wiring = new MonitorSettingsStore(Station.Flash, board.Model);
            Instrument = new PassiveInstrument(board, Keep);
            Station.Serve(serialLine, this, new MonitorRequests(Instrument, Station.Settings, Wiring));
            Station.Uplink.Samples = Instrument.Samples;
            Configure();
        }

        public Station Station { get; }

        public MonitorSettingsStore Wiring { get; }

        public PassiveInstrument Instrument { get; }

        private string Fault =>
            Instrument.Fault ?? (_storageFails ? "flash or service port fails" : Wiring.Fault ?? Station.Calibrations.Fault);

        /// <summary>Measures or rests, then communicates.</summary>
        public void Step()
        {
            Configure();
            if (!Instrument.Step())
            {
                _board.Sleep(IdleMs);
            }

            Communicate();
            _board.Show(LampNow());
        }

        /// <summary>The half of a step that serves flash, network and service port. It never waits.</summary>
        public void Communicate()
        {
            long now = _board.UptimeMs;
            try
            {
                Station.Step(now);
            }
            catch (Exception)
            {
                _faultUntilMs = now + FaultShownMs;
            }

            _storageFails = now < _faultUntilMs;
        }

        public void Describe(MeterStatus status)
        {
            Station.Describe(status);
            status.SelfTestPending = Instrument.IsSelfTesting;
            status.Fault = Fault;
            if (status.Fault != null)
            {
                status.SelfTest = SelfTestState.Failed;
            }
            else
            {
                status.SelfTest = Instrument.HasSelfTested ? SelfTestState.Passed : SelfTestState.NotRun;
            }
        }

        public string Obey(string command)
        {
            if (command == MeterCommand.SelfTest)
            {
                Instrument.RequestSelfTest();
                return null;
            }

            if (command == MeterCommand.MeasureLoop)
            {
                return Instrument.RequestLoop();
            }

            return command == MeterCommand.Stop ? null : "unknown command";
        }

        private Lamp LampNow()
        {
            if (Fault != null)
            {
                return Lamp.Red;
            }

            return Instrument.HasSelfTested && Station.Uplink.IsUp ? Lamp.Green : Lamp.Blue;
        }

        private void Keep(Reading reading) => Station.Outbox.Add(reading);

        private long Uptime() => _board.UptimeMs;

        private void Configure() => Instrument.Configure(Station.Settings.Current, Wiring.Current, Station.Calibrations.Current);
    }
}
