using System;
using FireRisk.Meter.Numerics;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Meter.Samples
{
    /// <summary>
    /// What a meter read on all its phases in one second. The values share one array, because on nanoFramework a field
    /// costs three times as much as an element.
    /// </summary>
    internal sealed class Moment
    {
        private const int Absent = int.MinValue;

        private const int UptimeAt = 0;
        private const int UrgencyAt = 1;
        private const int AmbientAt = 2;
        private const int ResidualAt = 3;
        private const int FirstPhaseAt = 4;

        // Each phase then has its number, and thousandths of volts, amps, watts and degrees.
        private const int VoltsAt = 1;
        private const int AmpsAt = 2;
        private const int WattsAt = 3;
        private const int CelsiusAt = 4;
        private const int PerPhase = 5;

        private readonly int[] _values;

        public Moment(int phases)
        {
            _values = new int[FirstPhaseAt + (phases * PerPhase)];
            _values[AmbientAt] = _values[ResidualAt] = Absent;
        }

        public int Phases => (_values.Length - FirstPhaseAt) / PerPhase;

        /// <summary>0 in the ordinary rhythm. In a voltage event, higher the further the voltage is from nominal.</summary>
        public int Urgency
        {
            get => _values[UrgencyAt];
            set => _values[UrgencyAt] = value;
        }

        public static Moment Of(LiveValues live)
        {
            var moment = new Moment(1);
            moment.SetVolts(0, 0, live.Volts);
            moment.SetLoad(0, live.Amps, live.Watts);
            if (live.HasCelsius)
            {
                moment.SetCelsius(0, live.Celsius);
            }

            return moment;
        }

        public void Date(long uptimeMs) => _values[UptimeAt] = (int)(uptimeMs & int.MaxValue);

        /// <summary>Right for 24 days.</summary>
        public int AgeMs(long uptimeMs) => (int)((uptimeMs - _values[UptimeAt]) & int.MaxValue);

        public int MilliVolts(int index) => _values[FirstPhaseAt + (index * PerPhase) + VoltsAt];

        /// <summary>Begins a phase, with nothing else known of it.</summary>
        /// <param name="phase">1 to 3, or 0 on a single phase.</param>
        public void SetVolts(int index, int phase, double volts)
        {
            int at = FirstPhaseAt + (index * PerPhase);
            _values[at] = phase;
            _values[at + VoltsAt] = Milli(volts);
            _values[at + AmpsAt] = _values[at + WattsAt] = _values[at + CelsiusAt] = Absent;
        }

        public void SetLoad(int index, double amps, double watts)
        {
            int at = FirstPhaseAt + (index * PerPhase);
            _values[at + AmpsAt] = Milli(amps);
            _values[at + WattsAt] = Milli(watts);
        }

        public void SetCelsius(int index, double celsius) =>
            _values[FirstPhaseAt + (index * PerPhase) + CelsiusAt] = Milli(celsius);

        public void SetAmbientCelsius(double celsius) => _values[AmbientAt] = Milli(celsius);

        public void SetResidualAmps(double amps) => _values[ResidualAt] = Milli(1000 * Arithmetic.Min(amps, 2000));

        /// <summary>One sample, or on several phases an array of them.</summary>
        public byte[] Encode(long timeMs)
        {
            byte[] message = EncodePhase(0, timeMs);
            int phases = Phases;
            if (phases == 1)
            {
                return message;
            }

            for (int index = 1; index < phases; index++)
            {
                message = Join(message, ',', EncodePhase(index, timeMs));
            }

            var nothing = new byte[0];
            return Join(Join(nothing, '[', message), ']', nothing);
        }

        private static int Milli(double value) => (int)Arithmetic.Round(value * 1000);

        private static byte[] Join(byte[] before, char between, byte[] after)
        {
            var joined = new byte[before.Length + 1 + after.Length];
            Array.Copy(before, joined, before.Length);
            joined[before.Length] = (byte)between;
            Array.Copy(after, 0, joined, before.Length + 1, after.Length);
            return joined;
        }

        private byte[] EncodePhase(int index, long timeMs)
        {
            int at = FirstPhaseAt + (index * PerPhase);
            JsonWriter json = new JsonWriter()
                .Number("timeMs", timeMs)
                .Number("phase", _values[at] == 0 ? Reading.Absent : _values[at])
                .Number("milliVolts", Value(at + VoltsAt))
                .Number("milliAmps", Value(at + AmpsAt))
                .Number("milliWatts", Value(at + WattsAt))
                .Number("milliCelsius", Value(at + CelsiusAt));
            if (_values[at + CelsiusAt] != Absent)
            {
                json.Thousandths("ambientCelsius", Value(AmbientAt));
            }

            // One clamp round all the conductors belongs to no phase, so it is told once.
            if (index == 0)
            {
                json.Thousandths("residualMilliAmps", Value(ResidualAt));
            }

            return json.ToBytes();
        }

        private long Value(int at) => _values[at] == Absent ? Reading.Absent : _values[at];
    }
}
