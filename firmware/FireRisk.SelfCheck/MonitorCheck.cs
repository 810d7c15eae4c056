using System;
using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Numerics;
using FireRisk.Meter.Storage;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.SelfCheck
{
    /// <summary>Each ready-made board, from its registers to a loop reading that the host acknowledges.</summary>
    internal static class MonitorCheck
    {
        private const long KettleUntilMs = 45_000;
        private const long PatienceMs = 60_000;

        public static bool Run() => Check(BoardModel.Ipem(), ThreePhases()) & Check(BoardModel.CircuitSetup(), SixClamps());

        public static JsonWriter ThreePhases() => new JsonWriter().Number("phases", 3)
            .Text("clamp2", ClampSetting.Main).Text("clamp3", ClampSetting.Main).Text("clamp4", ClampSetting.Residual);

        public static JsonWriter SixClamps() => new JsonWriter().Text("clamp2", "cooker").Text("clamp3", "ring")
            .Text("clamp4", "shower").Text("clamp5", "lights").Text("clamp6", ClampSetting.Residual);

        private static bool Check(BoardModel model, JsonWriter wiring)
        {
            var board = new RamMonitorBoard(model);
            var host = new PrintingHost();
            var monitor = new MonitorLoop(board, new RamFlash(), host, new PrintingLaptop(), 7);
            monitor.Station.Settings.Save(new MeterSettings { MeterId = model.Name, BrokerHost = "host" });
            monitor.Wiring.Save(monitor.Wiring.Current.With(new JsonFields(wiring.ToBytes())));
            while (board.UptimeMs < KettleUntilMs)
            {
                monitor.Step();
            }

            bool taken = monitor.Obey(MeterCommand.MeasureLoop) == null;
            while (board.UptimeMs < PatienceMs)
            {
                monitor.Step();
            }

            double share = host.LastLoop == null ? 0 : host.LastLoop.MicroOhm / 1e6 / RamMonitorBoard.LoopOhm;
            bool passed = taken && share > 0.98 && share < 1.02
                && Arithmetic.Round(monitor.Instrument.Temperatures.Terminal(0) * 1000) == RamMonitorBoard.MilliCelsius
                && host.LastLoop.Phase == (model.Voltages == 1 ? 0 : 3)
                && monitor.Instrument.HasSelfTested && monitor.Instrument.Fault == null && monitor.Station.Outbox.Count == 0;
            Console.WriteLine((passed ? "ok " : "FAILED ") + model.Name);
            return passed;
        }
    }
}
