using System.Device.Gpio;
using System.Device.Spi;
using System.Threading;
using FireRisk.Meter.Board;
using FireRisk.Meter.Metering;
using nanoFramework.Hardware.Esp32;

namespace FireRisk.Meter.Esp32.Board
{
    /// <summary>The metering chip and the output latch. Their selects are plain pins, as a reset holds one low.</summary>
    internal sealed class SpiBus : IMeteringBus
    {
        private const int BusId = 1;
        private const int ResetPulseMs = 10;
        private const int StartUpMs = 500;

        private readonly GpioController _gpio;
        private readonly GpioPin _meteringSelect;
        private readonly GpioPin _meteringRun;
        private readonly GpioPin _latchSelect;
        private readonly byte[] _latchByte = new byte[1];
        private SpiDevice _device;

        public SpiBus(GpioController gpio)
        {
            _gpio = gpio;
            _meteringRun = gpio.OpenPin(Pins.MeteringRun, PinMode.Output);
            _meteringSelect = gpio.OpenPin(Pins.MeteringSelect, PinMode.Output);
            _latchSelect = gpio.OpenPin(Pins.LatchSelect, PinMode.Output);
            _meteringSelect.Write(PinValue.High);
            _latchSelect.Write(PinValue.High);
            _device = Open();
        }

        public long UptimeMs => Esp32Clock.SinceResetMs;

        // The chip picks SPI over its UART if it starts with select low and the clock high.
        public void Reset()
        {
            _device.Dispose();
            try
            {
                _gpio.OpenPin(Pins.SpiClock, PinMode.Output).Write(PinValue.High);
                _meteringSelect.Write(PinValue.Low);
                _meteringRun.Write(PinValue.Low);
                Thread.Sleep(ResetPulseMs);
                _meteringRun.Write(PinValue.High);
                Thread.Sleep(StartUpMs);
                _meteringSelect.Write(PinValue.High);
                _gpio.ClosePin(Pins.SpiClock);
            }
            finally
            {
                _device = Open();
            }
        }

        public void Exchange(byte[] send, byte[] receive)
        {
            _meteringSelect.Write(PinValue.Low);
            try
            {
                _device.TransferFullDuplex(send, receive);
            }
            finally
            {
                _meteringSelect.Write(PinValue.High);
            }
        }

        /// <summary>The 74HC595 shifts in all traffic, and shows the last byte when its select rises.</summary>
        public void WriteLatch(int bits)
        {
            _latchByte[0] = (byte)bits;
            _device.Write(_latchByte);
            _latchSelect.Write(PinValue.Low);
            _latchSelect.Write(PinValue.High);
        }

        private static SpiDevice Open()
        {
            Configuration.SetPinFunction(Pins.SpiClock, DeviceFunction.SPI1_CLOCK);
            Configuration.SetPinFunction(Pins.SpiMiso, DeviceFunction.SPI1_MISO);
            Configuration.SetPinFunction(Pins.SpiMosi, DeviceFunction.SPI1_MOSI);
            return SpiDevice.Create(new SpiConnectionSettings(BusId) { Mode = SpiMode.Mode0, ClockFrequency = 1_000_000 });
        }
    }
}
