using FireRisk.Protocol.Json;

namespace FireRisk.Protocol
{
    /// <summary>What a meter says of itself. Only "online" is required, and it is all that the last will holds.</summary>
    public sealed class MeterStatus
    {
        public const int MaxTextLength = 200;

        private static readonly string[] SelfTests = { "not-run", "passed", "failed" };

        public bool Online { get; set; }

        public string Firmware { get; set; }

        public SelfTestState SelfTest { get; set; }

        /// <summary>A self-test is under way, so <see cref="SelfTest"/> is the one before it.</summary>
        public bool SelfTestPending { get; set; }

        /// <summary>What is wrong with the meter, in words; null when nothing is.</summary>
        public string Fault { get; set; }

        /// <summary>The meter's own lamp and buzzer are warning of a large rise in resistance.</summary>
        public bool Alarm { get; set; }

        /// <summary>The id of the calibration in force; 0 for none.</summary>
        public long Calibration { get; set; }

        public long CalibratedMs { get; set; } = Reading.Absent;

        public long CalibrationDueMs { get; set; } = Reading.Absent;

        /// <summary>Readings that wait for an ack.</summary>
        public long Outbox { get; set; }

        /// <summary>Readings given up for lack of room, over the meter's life.</summary>
        public long Dropped { get; set; }

        public long RatedMilliAmps { get; set; } = Reading.Absent;

        public long Boot { get; set; } = Reading.Absent;

        /// <summary>Uptime when this was sent, which lets the host date the readings of the same boot.</summary>
        public long UptimeMs { get; set; } = Reading.Absent;

        public static byte[] LastWill() => new JsonWriter().Flag("online", false).ToBytes();

        public static bool TryParse(byte[] payload, int offset, int count, out MeterStatus status, out string reason)
        {
            var json = new JsonFields(payload, offset, count);
            status = Read(json);
            reason = json.Error;
            return reason == null;
        }

        public static MeterStatus Read(JsonFields json)
        {
            if (!json.Has("online"))
            {
                json.Refuse("online is missing");
            }

            int selfTest = json.Choice("selfTest", SelfTests);
            return new MeterStatus
            {
                Online = json.Flag("online", false),
                Firmware = json.Text("firmware", MaxTextLength),
                SelfTest = selfTest < 0 ? SelfTestState.NotRun : (SelfTestState)selfTest,
                SelfTestPending = json.Flag("selfTestPending", false),
                Fault = json.Text("fault", MaxTextLength),
                Alarm = json.Flag("alarm", false),
                Calibration = json.Count("calibration"),
                CalibratedMs = json.Number("calibratedMs", 0, ReadingJson.LatestTimeMs, Reading.Absent),
                CalibrationDueMs = json.Number("calibrationDueMs", 0, ReadingJson.LatestTimeMs, Reading.Absent),
                Outbox = json.Count("outbox"),
                Dropped = json.Count("dropped"),
                RatedMilliAmps = json.Number("ratedMilliAmps", 1, int.MaxValue, Reading.Absent),
                Boot = json.Number("boot"),
                UptimeMs = json.Number("uptimeMs", 0, ReadingJson.LatestTimeMs, Reading.Absent),
            };
        }

        public byte[] Encode() => Write(new JsonWriter()).ToBytes();

        public JsonWriter Write(JsonWriter json) =>
            SelfTestPending ? WriteState(json).Flag("selfTestPending", true) : WriteState(json);

        private JsonWriter WriteState(JsonWriter json) =>
            json.Flag("online", Online)
                .Text("firmware", Firmware)
                .Text("selfTest", SelfTests[(int)SelfTest])
                .Text("fault", Fault != null && Fault.Length > MaxTextLength ? Fault.Substring(0, MaxTextLength) : Fault)
                .Flag("alarm", Alarm)
                .Number("calibration", Calibration)
                .Number("calibratedMs", CalibratedMs)
                .Number("calibrationDueMs", CalibrationDueMs)
                .Number("outbox", Outbox)
                .Number("dropped", Dropped)
                .Number("ratedMilliAmps", RatedMilliAmps)
                .Number("boot", Boot)
                .Number("uptimeMs", UptimeMs);
    }
}
