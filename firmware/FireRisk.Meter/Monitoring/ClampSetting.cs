using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>What one clamp is round.</summary>
    internal sealed class ClampSetting
    {
        /// <summary>The line that feeds the whole board.</summary>
        public const string Main = Reading.MainCircuit;

        /// <summary>All the live conductors together.</summary>
        public const string Residual = "residual";

        public const string Off = "off";

        /// <summary>YHDC's SCT-013-000, 100 A to 50 mA, which both makers sell.</summary>
        public const int UsualTurns = 2000;

        public ClampSetting(string use, int ratedMilliAmps, int turns)
        {
            Use = use;
            RatedMilliAmps = ratedMilliAmps;
            Turns = turns;
        }

        /// <summary>One of the three words above, or a circuit's name.</summary>
        public string Use { get; }

        /// <summary>A circuit's rating. The main clamp has the meter's.</summary>
        public int RatedMilliAmps { get; }

        public int Turns { get; }

        public bool IsOff => Use == Off;

        public bool IsMain => Use == Main;

        public bool IsResidual => Use == Residual;

        public bool IsCircuit => !IsOff && !IsMain && !IsResidual;

        public static string Key(int index) => "clamp" + (index + 1).ToString();

        public ClampSetting With(JsonFields changes, int index)
        {
            string key = Key(index);
            string use = changes.Text(key, Reading.MaxCircuitLength) ?? Use;
            if (!ReadingJson.IsCircuitName(use))
            {
                changes.Refuse(key + " must be main, residual, off, or a circuit's name of 1 to 64 printable characters");
            }

            return new ClampSetting(
                use,
                (int)changes.Number(key + "MilliAmps", 1000, 100_000, RatedMilliAmps),
                (int)changes.Number(key + "Turns", 100, 10_000, Turns));
        }

        public void Write(JsonWriter json, int index)
        {
            string key = Key(index);
            json.Text(key, Use)
                .Number(key + "MilliAmps", IsCircuit ? RatedMilliAmps : Reading.Absent)
                .Number(key + "Turns", Turns == UsualTurns ? Reading.Absent : Turns);
        }
    }
}
