using FireRisk.Protocol.Json;

namespace FireRisk.Protocol
{
    /// <summary>A reading on the wire.</summary>
    public static class ReadingJson
    {
        public const long LeastMicroOhm = 1000;
        public const long MostMicroOhm = 100000000;

        /// <summary>The end of the year 9999. A clock that is merely wrong is the host's to correct.</summary>
        public const long LatestTimeMs = 253402300799999;

        private const long CenturyMs = 3155760000000;

        private static readonly string[] Kinds = { "loop", "insulation", "load" };

        public static string NameOf(ReadingKind kind) => Kinds[(int)kind];

        public static byte[] Encode(Reading reading) => Write(reading, new JsonWriter()).ToBytes();

        public static JsonWriter Write(Reading reading, JsonWriter json)
        {
            json.Number("boot", reading.Boot)
                .Number("seq", reading.Seq)
                .Number("uptimeMs", reading.UptimeMs)
                .Number("timeMs", reading.TimeMs)
                .Text("kind", NameOf(reading.Kind))
                .Text("circuit", reading.Circuit == Reading.MainCircuit ? null : reading.Circuit)
                .Number("phase", reading.Phase == 0 ? Reading.Absent : reading.Phase);
            for (int kind = 0; kind < Kinds.Length; kind++)
            {
                foreach (ReadingField field in ReadingField.Of((ReadingKind)kind))
                {
                    json.Number(field.Name, field.Get(reading));
                }
            }

            json.Number("milliCelsius", reading.MilliCelsius)
                .Number("overRange", reading.OverRange == OverRange.None ? Reading.Absent : (long)reading.OverRange)
                .Number("calibration", reading.Calibration == 0 ? Reading.Absent : reading.Calibration);
            return reading.Passive ? json.Flag("passive", true) : json;
        }

        /// <summary>
        /// Never throws, and never gives a null reading: after a refusal it holds whatever could be recovered, and if it
        /// <see cref="Reading.IsIdentified"/> it can be acknowledged as rejected.
        /// </summary>
        public static bool TryParse(byte[] payload, int offset, int count, out Reading reading, out string reason)
        {
            var json = new JsonFields(payload, offset, count);
            reading = Read(json);
            reason = json.Error;
            return reason == null;
        }

        public static Reading Read(JsonFields json)
        {
            var reading = new Reading
            {
                Boot = Required(json, "boot", -long.MaxValue, long.MaxValue),
                Seq = Required(json, "seq", 0, long.MaxValue),
                UptimeMs = Required(json, "uptimeMs", 0, CenturyMs),
                TimeMs = Optional(json, "timeMs", 0, LatestTimeMs),
                Circuit = ReadCircuit(json),
                Phase = (int)json.Number("phase", 0, 3, 0),
                Calibration = json.Count("calibration"),
                MilliCelsius = Optional(json, "milliCelsius", -70000, 400000),
                OverRange = (OverRange)(json.Count("overRange") & 63),
            };
            int kind = json.Choice("kind", Kinds);
            reading.Kind = kind < 0 ? ReadingKind.Loop : (ReadingKind)kind;
            if (kind < 0)
            {
                json.Refuse("kind is missing");
                return reading;
            }

            foreach (ReadingField field in ReadingField.Of(reading.Kind))
            {
                long most = field.MostIn(reading);
                long value = field.IsRequired
                    ? Required(json, field.Name, field.Least, most)
                    : Optional(json, field.Name, field.Least, most);
                field.Set(reading, value);
            }

            reading.Passive = reading.Kind == ReadingKind.Loop && json.Flag("passive", false);
            return reading;
        }

        public static bool IsCircuitName(string name)
        {
            bool fit = name != null && name.Length > 0 && name.Length <= Reading.MaxCircuitLength;
            for (int i = 0; fit && i < name.Length; i++)
            {
                fit = name[i] is >= ' ' and (< '\x7f' or > '\x9f');
            }

            return fit;
        }

        private static string ReadCircuit(JsonFields json)
        {
            string circuit = json.Text("circuit", Reading.MaxCircuitLength);
            if (circuit == null || circuit.Length == 0)
            {
                return Reading.MainCircuit;
            }

            if (!IsCircuitName(circuit))
            {
                json.Refuse("circuit holds a control character");
            }

            return circuit;
        }

        private static long Optional(JsonFields json, string name, long least, long most) =>
            json.Number(name, least, most, Reading.Absent);

        private static long Required(JsonFields json, string name, long least, long most)
        {
            long value = Optional(json, name, least, most);
            if (value == Reading.Absent)
            {
                json.Refuse(name + " is missing");
            }

            return value;
        }
    }
}
