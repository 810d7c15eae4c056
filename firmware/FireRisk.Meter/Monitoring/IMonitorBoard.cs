using FireRisk.Meter.Atm90;
using FireRisk.Meter.Probes;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>A ready-made board as the monitor sees it. It has nothing to switch. Any member may throw.</summary>
    internal interface IMonitorBoard : IAtm90Bus
    {
        BoardModel Model { get; }

        IOneWire Probes { get; }

        /// <summary>Milliseconds since reset. It never goes back.</summary>
        long UptimeMs { get; }

        /// <summary>0 while the monitor has no clock.</summary>
        long UnixTimeMs { get; }

        void Sleep(int milliseconds);

        void Show(Lamp lamp);
    }
}
