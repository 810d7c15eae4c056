using System.IO.Ports;
using FireRisk.Meter.Service;
using nanoFramework.Hardware.Esp32;

namespace FireRisk.Meter.Esp32.Service
{
    /// <summary>The service port, on COM2 because COM1 belongs to the debugger.</summary>
    internal sealed class UartLine : ISerialLine
    {
        // A request that carries a certificate arrives whole while the meter is busy measuring.
        private const int BufferBytes = 4_608;

        private readonly SerialPort _port;

        public UartLine(int transmitPin, int receivePin)
        {
            Configuration.SetPinFunction(transmitPin, DeviceFunction.COM2_TX);
            Configuration.SetPinFunction(receivePin, DeviceFunction.COM2_RX);
            _port = new SerialPort("COM2", 115_200) { ReadBufferSize = BufferBytes, WriteTimeout = 1_000 };
            _port.Open();
        }

        public int Read(byte[] buffer, int offset, int count)
        {
            int waiting = _port.BytesToRead;
            return waiting == 0 || count == 0 ? 0 : _port.Read(buffer, offset, waiting < count ? waiting : count);
        }

        public void Write(byte[] bytes) => _port.Write(bytes, 0, bytes.Length);
    }
}
