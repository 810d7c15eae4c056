using FireRisk.Meter.Insulation;
using FireRisk.Meter.Numerics;
using FireRisk.Meter.Outbox;
using FireRisk.Meter.Storage;
using FireRisk.Meter.Uplink;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Meter.Service
{
    /// <summary>What the laptop's requests do to an analyser. A refusal is left in the request's Error.</summary>
    public sealed class ServiceRequests : IServiceRequests
    {
        private readonly Instrument _instrument;
        private readonly InsulationTest _test;
        private readonly SettingsStore _settings;
        private bool _laptopTests;
        private long _heardMs;

        public ServiceRequests(
            Instrument instrument, SettingsStore settings, CalibrationStore calibrations, ReadingOutbox outbox, MqttUplink uplink)
            : this(instrument, settings)
        {
            Stores = new StoreRequests(settings, calibrations, outbox, uplink);
        }

        internal ServiceRequests(Instrument instrument, SettingsStore settings)
        {
            _instrument = instrument;
            _test = instrument.Insulation;
            _settings = settings;
        }

        bool IServiceRequests.IsTesting => _test.IsTesting;

        /// <summary>For a port that is put together without a <see cref="Station"/>.</summary>
        internal StoreRequests Stores { get; }

        void IServiceRequests.StopIfAbandoned(long now)
        {
            _laptopTests &= _test.IsTesting;
            if (_laptopTests && now - _heardMs > ServiceCommand.SilenceMs)
            {
                _test.Stop();
            }
        }

        bool IServiceRequests.TryCarryOut(string command, JsonFields request, JsonWriter reply, long now)
        {
            if (command == MeterCommand.Stop)
            {
                _test.Stop();
            }
            else if (command == ServiceCommand.Progress)
            {
                _heardMs = now;
                WriteProgress(reply);
            }
            else if (command == ServiceCommand.Live)
            {
                WriteLive(reply.Number("uptimeMs", now));
            }
            else
            {
                return !_test.IsTesting && Measure(command, request, reply, now);
            }

            return true;
        }

        private bool Measure(string command, JsonFields request, JsonWriter reply, long now)
        {
            if (command == MeterCommand.SelfTest)
            {
                _instrument.RequestSelfTest();
            }
            else if (command == MeterCommand.MeasureLoop)
            {
                _instrument.RequestLoop();
                WriteLive(reply.Number("uptimeMs", now));
            }
            else if (command == ServiceCommand.Hold)
            {
                long seconds = request.Number("seconds", 0, 3600, 0);
                _instrument.HoldUntilMs = request.Error == null ? now + (1000 * seconds) : _instrument.HoldUntilMs;
            }
            else if (command == ServiceCommand.Insulation || command == ServiceCommand.Point)
            {
                RequestTest(command == ServiceCommand.Point, request);
                _heardMs = now;
            }
            else if (command == ServiceCommand.Result && _test.Result != null)
            {
                ReadingJson.Write(_test.Result, reply);
            }
            else if (command == ServiceCommand.Result)
            {
                request.Refuse("no test was completed");
            }
            else
            {
                return false;
            }

            return true;
        }

        private void RequestTest(bool point, JsonFields request)
        {
            int volts = (int)request.Number("volts", 250, 500, 500);
            int seconds = (int)request.Number("seconds", 60, 600, 60);
            int range = (int)request.Number("range", 0, 4, InsulationTest.AnyRange);
            string circuit = request.Text("circuit", Reading.MaxCircuitLength) ?? _settings.Current.Circuit;
            bool keep = request.Flag("keep", true);
            long stopBelowKiloOhm = request.Count("stopBelowKiloOhm");
            long stopFromKiloOhm = request.Count("stopFromKiloOhm");
            StoreRequests.Require(_test.Phase == TestPhase.Idle, "the terminals are not yet proved discharged");
            _laptopTests = request.Error == null && ReadingJson.IsCircuitName(circuit)
                && (point ? _test.RequestCalibrationPoint(volts, range) : _test.Request(volts, seconds, circuit));
            StoreRequests.Require(_laptopTests, "a test is at 250 or 500 V, for 60 or 600 s, of a circuit with a printable name");
            _test.Adjust(keep, stopBelowKiloOhm, stopFromKiloOhm);
        }

        private void WriteProgress(JsonWriter reply)
        {
            InsulationSample sample = _test.Latest;
            reply.Number("phase", (int)_test.Phase)
                .Number("outcome", (int)_test.Outcome)
                .Flag("safe", _test.IsSafe)
                .Number("elapsedMs", _test.ElapsedMs)
                .Number("ohm", Arithmetic.Round(sample.Ohm))
                .Flag("overRange", sample.IsOverRange)
                .Number("microVolts", Micro(sample.Volts))
                .Number("rawMicroVolts", Micro(sample.RawVolts))
                .Number("rawPicoAmps", Micro(sample.RawAmps * 1e6))
                .Number("voltageChannel", (int)sample.VoltageChannel)
                .Number("currentChannel", (int)sample.CurrentChannel);
        }

        private void WriteLive(JsonWriter reply)
        {
            LiveValues live = _instrument.Live;
            reply.Number("microVolts", Micro(live.Volts))
                .Number("rawMicroVolts", Micro(live.RawVolts))
                .Number("microAmps", Micro(live.Amps))
                .Number("rawMicroAmps", Micro(live.RawAmps))
                .Number("microWatts", Micro(live.Watts))
                .Number("milliCelsius", live.HasCelsius ? Arithmetic.Round(live.Celsius * 1000) : Reading.Absent)
                .Number("loopCount", live.LoopCount)
                .Number("microOhm", Micro(live.LoopOhm))
                .Number("rawMicroOhm", Micro(live.RawLoopOhm))
                .Number("uncertaintyMicroOhm", Micro(live.LoopUncertaintyOhm))
                .Flag("selfTestPending", _instrument.SelfTest.Pending);
        }

        private static long Micro(double value) => Arithmetic.Round(value * 1e6);
    }
}
