using FireRisk.Meter.Storage;
using FireRisk.Protocol.Json;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>A monitor's wiring, kept in flash beside the settings that every meter has.</summary>
    internal sealed class MonitorSettingsStore
    {
        private readonly AtomicFile _file;

        public MonitorSettingsStore(IFlash flash, BoardModel model)
        {
            _file = FileIn(flash);
            Current = new MonitorSettings(model);
            byte[] stored = _file.Load();
            Fault = _file.Fault;
            if (stored == null)
            {
                return;
            }

            var json = new JsonFields(stored);
            MonitorSettings loaded = Current.With(json);
            if (BoardOf(json) == model.Name && json.Error == null)
            {
                Current = loaded;
            }
            else
            {
                Fault = "the clamps were set up for another board: configure and calibrate again";
            }
        }

        public MonitorSettings Current { get; private set; }

        public string Fault { get; private set; }

        /// <summary>The name of the board that was configured, or null.</summary>
        public static string ConfiguredBoard(IFlash flash)
        {
            byte[] stored = FileIn(flash).Load();
            return stored == null ? null : BoardOf(new JsonFields(stored));
        }

        public void Save(MonitorSettings settings)
        {
            _file.Save(settings.Write(new JsonWriter()).ToBytes());
            Current = settings;
            Fault = null;
        }

        private static AtomicFile FileIn(IFlash flash) => new AtomicFile(flash, "monitor", 1);

        private static string BoardOf(JsonFields json) => json.Text("board", 32);
    }
}
