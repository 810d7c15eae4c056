using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Probes;
using nanoFramework.Device.OneWire;
using nanoFramework.Hardware.Esp32;

namespace FireRisk.Meter.Esp32.Monitors
{
    /// <summary>nanoFramework makes 1-Wire with COM3, whose two pins are joined.</summary>
    internal sealed class UartOneWire : IOneWire
    {
        private readonly OneWireHost _host;

        public UartOneWire(BoardModel model)
        {
            Configuration.SetPinFunction(model.ProbeReceive, DeviceFunction.COM3_RX);
            Configuration.SetPinFunction(model.ProbeTransmit, DeviceFunction.COM3_TX);
            _host = new OneWireHost();
        }

        public bool Reset() => _host.TouchReset();

        public void Write(byte value) => _host.WriteByte(value);

        public byte Read() => _host.ReadByte();

        public byte[] Search(bool first)
        {
            bool found = first ? _host.FindFirstDevice(true, false) : _host.FindNextDevice(true, false);
            if (!found)
            {
                return null;
            }

            // The host fills the same array at every search.
            var rom = new byte[_host.SerialNumber.Length];
            _host.SerialNumber.CopyTo(rom, 0);
            return rom;
        }
    }
}
