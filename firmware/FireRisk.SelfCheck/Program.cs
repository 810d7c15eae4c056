using System;
using FireRisk.Meter;
using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Loop;
using FireRisk.Meter.Metering;
using FireRisk.Meter.Safety;
using FireRisk.Meter.Storage;
using FireRisk.Protocol;

namespace FireRisk.SelfCheck
{
    /// <summary>Runs the meter's logic on known input. .NET and nanoFramework must print the same, to the byte.</summary>
    public static class Program
    {
        private const long PatienceMs = 1_000_000;

        public static void Main()
        {
            bool passed = Measure() & Warn() & Commission() & ReadChip() & EstimatePassively() & Encode();
            passed &= MonitorCheck.Run() & FullOutboxCheck.Run();
            Console.WriteLine(passed ? "self-check passed" : "self-check FAILED");
        }

        private static bool Measure()
        {
            var bench = new Bench();
            var host = new PrintingHost();
            var meter = new MainLoop(bench, new RamFlash(), host, new PrintingLaptop(), 7);
            meter.Settings.Save(new MeterSettings { MeterId = "bench", BrokerHost = "host" });
            while (host.LastLoop == null && bench.UptimeMs < PatienceMs)
            {
                meter.Step();
            }

            meter.Instrument.Insulation.Request(500, 600, "sockets");
            meter.Step();
            bench.ArmPressed = true;
            while (!(host.LastInsulation != null && meter.Instrument.Insulation.IsSafe) && bench.UptimeMs < PatienceMs)
            {
                meter.Step();
            }

            return Near("loop", host.LastLoop == null ? 0 : host.LastLoop.MicroOhm / 1e6, Bench.LoopOhm)
                & Near("insulation", host.LastInsulation == null ? 0 : host.LastInsulation.R600KiloOhm * 1e3, Bench.InsulationOhm)
                & Report("acknowledged and discharged", meter.Outbox.Count == 0 && meter.Instrument.Insulation.IsSafe);
        }

        private static bool Warn()
        {
            var bench = new Bench { RelayIsWelded = true, Celsius = 80 };
            var meter = new Instrument(bench, _ => { });
            while (bench.UptimeMs < 40_000)
            {
                meter.Step();
            }

            return Report("welded relay found", meter.SelfTest.Faults == Faults.Disconnect) & Report("heat", meter.Warning.IsOn);
        }

        private static bool Commission()
        {
            var curves = new Curve[Calibration.ChannelCount];
            curves[(int)Channel.MainsVoltage] = new Curve(new[] { 100.0, 250 }, new[] { 110.0, 275 });
            var calibration = new Calibration(3, 1_750_000_000_000, 1_780_000_000_000, curves);
            string data = Hex.Encode(CalibrationStore.Encode(calibration));
            var bench = new Bench();
            var flash = new RamFlash();
            var laptop = new PrintingLaptop();
            var meter = new MainLoop(bench, flash, new PrintingHost(), laptop, 1);
            laptop.Ask(meter, new MeterCommand(1, ServiceCommand.Configure).Write().Text("meter", "flat-3"));
            laptop.Ask(meter, new MeterCommand(2, ServiceCommand.Calibrate).Write().Text("data", data));
            laptop.Ask(meter, new MeterCommand(3, ServiceCommand.Calibrate).Write().Text("data", "00"));

            meter = new MainLoop(bench, flash, new PrintingHost(), laptop, 2);
            while (meter.Instrument.Live.Volts == 0 && bench.UptimeMs < PatienceMs)
            {
                meter.Step();
            }

            laptop.Ask(meter, new MeterCommand(4, ServiceCommand.Identify).Write());
            laptop.Ask(meter, new MeterCommand(5, ServiceCommand.Live).Write());
            return Near("calibrated volts", meter.Instrument.Live.Volts, 253)
                & Report("settings kept", meter.Settings.Current.MeterId == "flat-3");
        }

        private static bool ReadChip()
        {
            var bus = new RamChip();
            var chip = new Ade9153A(bus);
            var cycle = new MainsCycle();
            while (!chip.TryRead(cycle) && chip.Health == ChipHealth.Settling)
            {
                bus.UptimeMs += 100;
            }

            return Near("chip volts", cycle.Volts, RamChip.Volts) & Near("chip watts", -cycle.Watts, RamChip.ExportedWatts);
        }

        private static bool EstimatePassively()
        {
            var bench = new Bench();
            var estimator = new PassiveLoopEstimator(64);
            for (int second = 0; second < 900; second++)
            {
                double amps = 1 + (second / 30 % 2 * 8);
                double volts = 230 - (amps * Bench.LoopOhm) + (0.05 * bench.Noise());
                estimator.Add(second, volts, amps, volts * amps);
            }

            return Near("passive loop", estimator.Estimate().Ohm, Bench.LoopOhm);
        }

        private static bool Encode()
        {
            var reading = new Reading
            {
                Kind = ReadingKind.Loop,
                Boot = int.MaxValue,
                Seq = 41,
                UptimeMs = 24_600_000_000,
                Circuit = "K\u00fcche \"\u03a9\"",
                MicroOhm = 451_200,
                MilliCelsius = -5_250,
            };
            byte[] json = ReadingJson.Encode(reading);
            bool same = ReadingJson.TryParse(json, 0, json.Length, out Reading back, out _)
                && back.Circuit == reading.Circuit && Ascii.Text(ReadingJson.Encode(back)) == Ascii.Text(json);
            bool refused = !ReadingJson.TryParse(json, 0, json.Length - 9, out _, out string reason);
            return Report("encoded " + Ascii.Text(json), same) & Report("refused: " + reason, refused);
        }

        // The bits are printed, because the two runtimes write a double differently.
        private static bool Near(string what, double found, double truth) =>
            Report(what + " " + Hex.Encode(BitConverter.GetBytes(found)), found > 0.98 * truth && found < 1.02 * truth);

        internal static bool Report(string what, bool passed)
        {
            Console.WriteLine((passed ? "ok " : "FAILED ") + what);
            return passed;
        }
    }
}
