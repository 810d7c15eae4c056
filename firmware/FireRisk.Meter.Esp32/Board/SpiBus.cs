using System.Device.Gpio;
using System.Device.Spi;
using System.Threading;
using FireRisk.Meter.Board;
using FireRisk.Meter.Metering;
using nanoFramework.Hardware.Esp32;

namespace FireRisk.Meter.Esp32.Board
{
    /// <summary>The metering chip and the output latch. Their selects are plain pins: both low reset the chip.</summary>
    internal sealed class SpiBus : IMeteringBus
    {
        private const int BusId = 1;
        private const int ResetPulseMs = 10;
        private const int StartUpMs = 500;

        private readonly GpioController _gpio;
        private readonly GpioPin _meteringSelect;
        private readonly GpioPin _latchSelect;
        private readonly byte[] _latchBytes = new byte[2];
        private SpiDevice _device;

        public SpiBus(GpioController gpio)
        {
            _gpio = gpio;
            _meteringSelect = gpio.OpenPin(AnalyserPins.MeteringSelect, PinMode.Output);
            _latchSelect = gpio.OpenPin(AnalyserPins.LatchSelect, PinMode.Output);
            _meteringSelect.Write(PinValue.High);
            _latchSelect.Write(PinValue.High);
            _device = Open();
        }

        public long UptimeMs => Esp32Clock.SinceResetMs;

        // The chip picks SPI over its UART if it starts with select low and the clock high. Ending the reset also loads the
        // latch, so that is first filled with zeros, which stray clock edges cannot change.
        public void Reset()
        {
            _device.Write(new byte[2]);
            _device.Dispose();
            try
            {
                _gpio.OpenPin(AnalyserPins.SpiMosi, PinMode.Output).Write(PinValue.Low);
                _gpio.OpenPin(AnalyserPins.SpiClock, PinMode.Output).Write(PinValue.High);
                _meteringSelect.Write(PinValue.Low);
                _latchSelect.Write(PinValue.Low);
                Thread.Sleep(ResetPulseMs);
                _latchSelect.Write(PinValue.High);
                Thread.Sleep(StartUpMs);
                _meteringSelect.Write(PinValue.High);
                _gpio.ClosePin(AnalyserPins.SpiClock);
                _gpio.ClosePin(AnalyserPins.SpiMosi);
            }
            finally
            {
                _device = Open();
            }

            LoadLatch();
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

        public void WriteLatch(int bits)
        {
            _latchBytes[0] = (byte)(bits >> 8);
            _latchBytes[1] = (byte)bits;
            LoadLatch();
        }

        // The 74HC595s shift in all traffic, and show the last two bytes when their select rises.
        private void LoadLatch()
        {
            _device.Write(_latchBytes);
            _latchSelect.Write(PinValue.Low);
            _latchSelect.Write(PinValue.High);
        }

        private static SpiDevice Open()
        {
            Configuration.SetPinFunction(AnalyserPins.SpiClock, DeviceFunction.SPI1_CLOCK);
            Configuration.SetPinFunction(AnalyserPins.SpiMiso, DeviceFunction.SPI1_MISO);
            Configuration.SetPinFunction(AnalyserPins.SpiMosi, DeviceFunction.SPI1_MOSI);
            return SpiDevice.Create(new SpiConnectionSettings(BusId) { Mode = SpiMode.Mode0, ClockFrequency = 1_000_000 });
        }
    }
}
