using System;
using System.Threading;
using FireRisk.Meter.Esp32.Board;
using FireRisk.Meter.Esp32.Network;
using FireRisk.Meter.Esp32.Service;
using FireRisk.Meter.Esp32.Storage;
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
                var board = new Esp32Board(clock);
                var network = new MqttNetwork(clock);

                // Random is the ESP32's hardware generator.
                var meter = new MainLoop(board, new LittleFsFlash(), network, new UartLine(), new Random().Next());
                while (true)
                {
                    meter.Step();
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
    }
}
