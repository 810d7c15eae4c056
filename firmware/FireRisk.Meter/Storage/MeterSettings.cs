using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Meter.Storage
{
    /// <summary>What the installer tells a meter. Text that has not been set is empty.</summary>
    public sealed class MeterSettings
    {
        internal const string DefaultTimeServer = "pool.ntp.org";

        public string MeterId { get; set; } = "";

        /// <summary>The circuit that loop and load readings are of.</summary>
        public string Circuit { get; set; } = Reading.MainCircuit;

        public string WifiName { get; set; } = "";

        public string WifiPassword { get; set; } = "";

        public string BrokerHost { get; set; } = "";

        public int BrokerPort { get; set; } = 1883;

        public string BrokerPassword { get; set; } = "";

        public bool UseTls { get; set; }

        /// <summary>The authority that signed the broker's certificate, as PEM.</summary>
        public string CaCertificate { get; set; } = "";

        /// <summary>An SNTP server's name or address. Empty means pool.ntp.org.</summary>
        public string TimeServer { get; set; } = "";

        public int RatedMilliAmps { get; set; } = 16000;

        /// <summary>At 0 the loop is measured by the household's own loads alone.</summary>
        public int LoopIntervalSeconds { get; set; } = 3600;

        /// <summary>The laptop's Unix time when it last configured the meter, or 0.</summary>
        internal long ConfiguredAtMs { get; set; }

        /// <summary>A copy with the members of <paramref name="changes"/> applied, which holds any refusal.</summary>
        public MeterSettings With(JsonFields changes)
        {
            var changed = new MeterSettings
            {
                MeterId = changes.Text("meter", Topics.MaxMeterIdLength) ?? MeterId,
                Circuit = changes.Text("circuit", Reading.MaxCircuitLength) ?? Circuit,
                WifiName = changes.Text("wifi", 32) ?? WifiName,
                WifiPassword = changes.Text("wifiPassword", 64) ?? WifiPassword,
                BrokerHost = changes.Text("broker", 253) ?? BrokerHost,
                BrokerPort = (int)changes.Number("port", 1, 65535, BrokerPort),
                BrokerPassword = changes.Text("password", 128) ?? BrokerPassword,
                UseTls = changes.Flag("tls", UseTls),
                CaCertificate = changes.Text("ca", 2400) ?? CaCertificate,
                TimeServer = changes.Text("timeServer", 253) ?? TimeServer,
                ConfiguredAtMs = changes.Number("timeMs", 0, ReadingJson.LatestTimeMs, ConfiguredAtMs),
                RatedMilliAmps = (int)changes.Number("ratedMilliAmps", 1000, 100000, RatedMilliAmps),
                LoopIntervalSeconds = (int)changes.Number("loopSeconds", 0, 86400, LoopIntervalSeconds),
            };
            if (changed.MeterId.Length > 0 && !Topics.IsMeterId(changed.MeterId))
            {
                changes.Refuse("a meter's id is letters, digits, - and _");
            }

            if (!ReadingJson.IsCircuitName(changed.Circuit))
            {
                changes.Refuse("a circuit's name is 1 to 64 printable characters");
            }

            if (changed.LoopIntervalSeconds is > 0 and < 60)
            {
                changes.Refuse("loopSeconds is 0, or at least 60");
            }

            return changed;
        }

        /// <summary>Everything that may be shown: a password goes into a meter and never comes out.</summary>
        public JsonWriter Write(JsonWriter json) =>
            json.Text("meter", MeterId)
                .Text("circuit", Circuit)
                .Text("wifi", WifiName)
                .Text("broker", BrokerHost)
                .Number("port", BrokerPort)
                .Flag("tls", UseTls)
                .Text("timeServer", TimeServer)
                .Number("loopSeconds", LoopIntervalSeconds)
                .Number("ratedMilliAmps", RatedMilliAmps);

        internal byte[] Encode() =>
            Write(new JsonWriter())
                .Text("wifiPassword", WifiPassword)
                .Text("password", BrokerPassword)
                .Text("ca", CaCertificate)
                .Number("timeMs", ConfiguredAtMs)
                .ToBytes();
    }
}
