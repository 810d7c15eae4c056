using System;
using System.Device.Gpio;
using System.Device.Spi;
using FireRisk.Meter.Atm90;
using FireRisk.Meter.Monitoring;
using nanoFramework.Hardware.Esp32;

namespace FireRisk.Meter.Esp32.Monitors
{
    /// <summary>SPI to the metering chips. A select pin is left alone until it is first used.</summary>
    internal sealed class Atm90Spi : IAtm90Bus, IDisposable
    {
        private const int BusId = 1;
        private const int GpioCount = 40;

        // The chips take 1.1 MHz. This is what the boards' makers use.
        private const int ClockHertz = 200_000;

        private readonly GpioController _gpio;
        private readonly GpioPin[] _selects = new GpioPin[GpioCount];
        private readonly SpiDevice _device;

        public Atm90Spi(GpioController gpio)
        {
            _gpio = gpio;
            Configuration.SetPinFunction(BoardModel.SpiClock, DeviceFunction.SPI1_CLOCK);
            Configuration.SetPinFunction(BoardModel.SpiMiso, DeviceFunction.SPI1_MISO);
            Configuration.SetPinFunction(BoardModel.SpiMosi, DeviceFunction.SPI1_MOSI);
            _device = SpiDevice.Create(new SpiConnectionSettings(BusId) { Mode = SpiMode.Mode3, ClockFrequency = ClockHertz });

            // The clock takes mode 3's idle level only at the first transfer, which no chip may see.
            _device.WriteByte(0xFF);
        }

        public void Exchange(int selectPin, byte[] send, byte[] receive)
        {
            GpioPin select = _selects[selectPin];
            if (select == null)
            {
                select = _selects[selectPin] = _gpio.OpenPin(selectPin, PinMode.Output);
                select.Write(PinValue.High);
            }

            select.Write(PinValue.Low);
            try
            {
                _device.TransferFullDuplex(send, receive);
            }
            finally
            {
                select.Write(PinValue.High);
            }
        }

        public void Dispose()
        {
            _device.Dispose();
            for (int pin = 0; pin < GpioCount; pin++)
            {
                if (_selects[pin] != null)
                {
                    _gpio.ClosePin(pin);
                }
            }
        }
    }
}
