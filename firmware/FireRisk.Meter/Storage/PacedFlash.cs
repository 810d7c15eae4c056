using FireRisk.Meter.Runtime;

namespace FireRisk.Meter.Storage
{
    /// <summary>Flash stops the processor while it erases, so each operation starts on a freshly kicked watchdog.</summary>
    internal sealed class PacedFlash : IFlash
    {
        private readonly IFlash _flash;

        public PacedFlash(IFlash flash, Pace pace)
        {
            _flash = flash;
            Pace = pace;
        }

        public Pace Pace { get; }

        private IFlash Kicked
        {
            get
            {
                Pace.KeepAlive();
                return _flash;
            }
        }

        public string[] List() => Kicked.List();

        public byte[] Read(string name) => Kicked.Read(name);

        public void Write(string name, byte[] bytes) => Kicked.Write(name, bytes);

        public void Append(string name, byte[] bytes) => Kicked.Append(name, bytes);

        public void Delete(string name) => Kicked.Delete(name);
    }
}
