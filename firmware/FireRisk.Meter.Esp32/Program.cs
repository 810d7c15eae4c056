using System;
using System.Threading;
using FireRisk.Meter.Board;
using FireRisk.Meter.Esp32.Board;
using FireRisk.Meter.Esp32.Monitors;
using FireRisk.Meter.Esp32.Network;
using FireRisk.Meter.Esp32.Service;
using FireRisk.Meter.Esp32.Storage;
using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Uplink.Dialling;
using nanoFramework.Runtime.Native;

namespace FireRisk.Meter.Esp32
{
    public static class Program
    {
        private const int RebootDelayMs = 10_000;

        public static void Main()
        {
            try
            {
                var clock = new WallClock(new Esp32Clock());
                var flash = new LittleFsFlash();

                // Random is the ESP32's hardware generator.
                int boot = new Random().Next();
                BoardModel model = Esp32MonitorBoard.Recognise(flash);
                if (model == null)
                {
                    RunAnalyser(clock, flash, boot);
                }
                else
                {
                    RunMonitor(model, clock, flash, boot);
                }
            }
            catch (Exception failure)
            {
                // The watchdog is no longer kicked, so both test outputs lose their power during this wait.
                Console.WriteLine(failure.ToString());
                Thread.Sleep(RebootDelayMs);
                Power.RebootDevice();
            }
        }

        private static void RunAnalyser(WallClock clock, LittleFsFlash flash, int boot)
        {
            var board = new Esp32Board(clock);
            var line = new UartLine(AnalyserPins.ServiceTransmit, AnalyserPins.ServiceReceive);
            var meter = new MainLoop(board, flash, new MqttNetwork(clock), line, boot);
            while (true)
            {
                meter.Step();
            }
        }

        private static void RunMonitor(BoardModel model, WallClock clock, LittleFsFlash flash, int boot)
        {
            var board = new Esp32MonitorBoard(model, clock);
            var line = new UartLine(model.ServiceTransmit, model.ServiceReceive);
            var monitor = new MonitorLoop(board, flash, new MqttNetwork(clock), line, boot);
            while (true)
            {
                monitor.Step();
            }
        }
    }
}
