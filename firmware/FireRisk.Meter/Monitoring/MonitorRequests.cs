using FireRisk.Meter.Numerics;
using FireRisk.Meter.Probes;
using FireRisk.Meter.Service;
using FireRisk.Meter.Storage;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>What the laptop's requests do on a monitor.</summary>
    internal sealed class MonitorRequests : IServiceRequests
    {
        /// <summary>Lists the temperature probes that were found.</summary>
        public const string ListProbes = "probes";

        private readonly PassiveInstrument _instrument;
        private readonly SettingsStore _settings;
        private readonly MonitorSettingsStore _wiring;

        public MonitorRequests(PassiveInstrument instrument, SettingsStore settings, MonitorSettingsStore wiring)
        {
            _instrument = instrument;
            _settings = settings;
            _wiring = wiring;
        }

        public bool IsTesting => false;

        public void StopIfAbandoned(long now)
        {
            // A monitor switches nothing on.
        }

        public bool TryCarryOut(string command, JsonFields request, JsonWriter reply, long now)
        {
            if (command == ServiceCommand.Settings)
            {
                // The settings that every meter has follow these.
                _wiring.Current.Write(reply);
                return false;
            }

            if (command == ServiceCommand.Configure)
            {
                Configure(request);
            }
            else if (command == ServiceCommand.Live)
            {
                WriteLive(request, reply.Number("uptimeMs", now));
            }
            else if (command == ListProbes)
            {
                WriteProbes(reply);
            }
            else if (command == MeterCommand.SelfTest)
            {
                _instrument.RequestSelfTest();
            }
            else if (command == MeterCommand.MeasureLoop)
            {
                string refused = _instrument.RequestLoop();
                StoreRequests.Require(refused == null, refused);
                WriteLive(request, reply.Number("uptimeMs", now));
            }
            else if (command == ServiceCommand.Hold)
            {
                long seconds = request.Number("seconds", 0, 3600, 0);
                _instrument.HoldUntilMs = request.Error == null ? now + (1000 * seconds) : _instrument.HoldUntilMs;
            }
            else if (command == ServiceCommand.Insulation || command == ServiceCommand.Point)
            {
                request.Refuse("a monitor has no high voltage, and cannot test insulation");
            }
            else
            {
                return command == MeterCommand.Stop;
            }

            return true;
        }

        private static long Micro(double value) => Arithmetic.Round(value * 1e6);

        private static long Milli(double celsius) =>
            celsius == Temperatures.Unknown ? Reading.Absent : Arithmetic.Round(celsius * 1000);

        private void Configure(JsonFields request)
        {
            MeterSettings settings = _settings.Current.With(request);
            MonitorSettings wiring = _wiring.Current.With(request);
            if (request.Error == null)
            {
                _settings.Save(settings);
                _wiring.Save(wiring);
            }
        }

        // One clamp and its phase at a time, in the analyser's words: all six would take too long to write.
        private void WriteLive(JsonFields request, JsonWriter reply)
        {
            Inputs inputs = _instrument.Inputs;
            int index = (int)request.Number("clamp", 1, inputs.Settings.Clamps.Length, 1) - 1;
            PhaseWatch phase = inputs.PhaseOf(index);
            ClampWatch clamp = inputs.ClampAt(index);
            double amps = clamp == null ? 0 : clamp.Amps;
            Reading loop = phase.Loop.Latest;
            reply.Flag("measured", phase.IsKnown && (clamp == null || clamp.IsKnown))
                .Number("microVolts", Micro(phase.Volts))
                .Number("rawMicroVolts", Micro(phase.RawVolts))
                .Number("microAmps", Micro(amps))
                .Number("rawMicroAmps", clamp == null ? 0 : Micro(clamp.RawAmps))
                .Number("microWatts", clamp == null ? 0 : Micro(phase.Volts * amps * clamp.PowerFactor))
                .Number("milliCelsius", Milli(_instrument.Temperatures.Terminal(inputs.Settings.VoltageOf(index))))
                .Number("loopCount", phase.Loop.Count)
                .Number("microOhm", loop == null ? 0 : loop.MicroOhm)
                .Number("rawMicroOhm", loop == null ? 0 : loop.MicroOhm)
                .Number("uncertaintyMicroOhm", loop == null ? 0 : loop.UncertaintyMicroOhm)
                .Number("steps", phase.Loop.Steps)
                .Flag("selfTestPending", _instrument.IsSelfTesting);
        }

        private void WriteProbes(JsonWriter reply)
        {
            ProbeBus bus = _instrument.Probes;
            for (int i = 0; i < bus.Count; i++)
            {
                Ds18B20 probe = bus.At(i);
                string number = (i + 1).ToString();
                reply.Text("probe" + number, probe.Id)
                    .Number("milliCelsius" + number, probe.HasCelsius ? Milli(probe.Celsius) : Reading.Absent);
            }
        }
    }
}
