using System.Device.Gpio;
using System.Threading;
using FireRisk.Meter.Esp32.Board;
using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Probes;
using FireRisk.Meter.Storage;
using FireRisk.Meter.Uplink.Dialling;

namespace FireRisk.Meter.Esp32.Monitors
{
    internal sealed class Esp32MonitorBoard : IMonitorBoard
    {
        private readonly WallClock _clock;
        private readonly Atm90Spi _spi;
        private readonly GpioPin[] _lamps;
        private Lamp _lit;

        public Esp32MonitorBoard(BoardModel model, WallClock clock)
        {
            Model = model;
            _clock = clock;
            var gpio = new GpioController();
            _spi = new Atm90Spi(gpio);
            Probes = new UartOneWire(model);
            _lamps = new GpioPin[model.LampPins.Length];
            for (int i = 0; i < _lamps.Length; i++)
            {
                _lamps[i] = gpio.OpenPin(model.LampPins[i], PinMode.Output);
            }

            Light(Lamp.Blue);
        }

        public BoardModel Model { get; }

        public IOneWire Probes { get; }

        public long UptimeMs => Esp32Clock.SinceResetMs;

        public long UnixTimeMs => _clock.UnixTimeMs;

        /// <summary>Null on the analyser. It leaves every pin free again.</summary>
        public static BoardModel Recognise(IFlash flash)
        {
            using (var spi = new Atm90Spi(new GpioController()))
            {
                return BoardModel.Recognise(spi, MonitorSettingsStore.ConfiguredBoard(flash));
            }
        }

        public void Exchange(int selectPin, byte[] send, byte[] receive) => _spi.Exchange(selectPin, send, receive);

        public void Sleep(int milliseconds) => Thread.Sleep(milliseconds);

        public void Show(Lamp lamp)
        {
            if (lamp != _lit)
            {
                Light(lamp);
            }
        }

        private void Light(Lamp lamp)
        {
            _lit = lamp;
            for (int i = 0; i < _lamps.Length; i++)
            {
                _lamps[i].Write(i == (int)lamp ? PinValue.Low : PinValue.High);
            }
        }
    }
}
