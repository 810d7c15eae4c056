using System.Device.Wifi;
using System.Net.NetworkInformation;
using System.Threading;
using FireRisk.Meter.Storage;

namespace FireRisk.Meter.Esp32.Network
{
    /// <summary>Joins the access point. It blocks, so only the network's thread calls it.</summary>
    internal sealed class WifiLink
    {
        private const int AddressWaitMs = 15_000;

        // Kept, because the library never lets go of an adapter that it has found.
        private WifiAdapter _adapter;
        private MeterSettings _joined;

        /// <summary>Null, or why it failed.</summary>
        public string Join(MeterSettings settings)
        {
            _adapter ??= WifiAdapter.FindAllAdapters()[0];
            if (_joined != settings || !HasAddress())
            {
                _joined = null;
                _adapter.Disconnect();
                WifiConnectionStatus status =
                    _adapter.Connect(settings.WifiName, WifiReconnectionKind.Automatic, settings.WifiPassword).ConnectionStatus;
                if (status != WifiConnectionStatus.Success)
                {
                    return Describe(status);
                }

                for (int waited = 0; !HasAddress(); waited += 250)
                {
                    if (waited >= AddressWaitMs)
                    {
                        return "the Wi-Fi network gives no address";
                    }

                    Thread.Sleep(250);
                }

                _joined = settings;
            }

            return null;
        }

        private bool HasAddress()
        {
            string address = NetworkInterface.GetAllNetworkInterfaces()[_adapter.NetworkInterface].IPv4Address;
            return !string.IsNullOrEmpty(address) && address != "0.0.0.0";
        }

        private static string Describe(WifiConnectionStatus status) => status switch
        {
            WifiConnectionStatus.InvalidCredential => "the Wi-Fi password is wrong",
            WifiConnectionStatus.NetworkNotAvailable => "the Wi-Fi network is not in range",
            WifiConnectionStatus.UnsupportedAuthenticationProtocol => "the Wi-Fi network's kind of security is not supported",
            _ => "the Wi-Fi network does not answer",
        };
    }
}
