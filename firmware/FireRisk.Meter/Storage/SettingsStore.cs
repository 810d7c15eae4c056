using System;
using FireRisk.Meter.Runtime;
using FireRisk.Protocol.Json;

namespace FireRisk.Meter.Storage
{
    /// <summary>The settings in force, kept in flash.</summary>
    public sealed class SettingsStore
    {
        private readonly AtomicFile _file;
        private readonly Pace _pace;

        public SettingsStore(IFlash flash)
            : this(new PacedFlash(flash, new Pace()))
        {
        }

        internal SettingsStore(PacedFlash flash)
        {
            _pace = flash.Pace;
            _file = new AtomicFile(flash, "settings", 1);
            byte[] stored = _file.Load();
            Current = stored == null ? new MeterSettings() : new MeterSettings().With(Scan(stored));
        }

        public MeterSettings Current { get; private set; }

        public string Fault => _file.Fault;

        /// <summary>Throws, and changes nothing, unless the settings would load again.</summary>
        public void Save(MeterSettings settings)
        {
            _pace.KeepAlive();
            byte[] encoded = settings.Encode();
            JsonFields json = Scan(encoded);
            MeterSettings loaded = new MeterSettings().With(json);
            if (json.Error != null)
            {
                throw new ArgumentException(json.Error);
            }

            _file.Save(encoded);
            Current = loaded;
        }

        // With a certificate, each pass over the settings takes the interpreter most of a second.
        private JsonFields Scan(byte[] encoded)
        {
            _pace.KeepAlive();
            var json = new JsonFields(encoded);
            _pace.KeepAlive();
            return json;
        }
    }
}
