namespace FireRisk.Protocol
{
    /// <summary>
    /// One number of one kind of reading. JSON, flash, SQL and the export all follow from the lists here. Flash holds the numbers
    /// in this order and without names, so a released kind's list cannot change.
    /// </summary>
    public sealed class ReadingField
    {
        private const long MonthMs = 2678400000;
        private const long MostKiloOhm = 100000000000;
        private const long MostMilliAmps = 10000000;
        private const long MostMicroOhm = ReadingJson.MostMicroOhm;

        private static readonly ReadingField[] OfLoop =
        {
            new ReadingField(Slot.MicroOhm, "microOhm", ReadingJson.LeastMicroOhm, MostMicroOhm).Required().As("ohm", 1000000),
            new ReadingField(Slot.UncertaintyMicroOhm, "uncertaintyMicroOhm", 0, MostMicroOhm).As("uncertainty_ohm", 1000000),
            new ReadingField(Slot.Steps, "steps", 0, int.MaxValue).As("steps", 1),
        };

        private static readonly ReadingField[] OfInsulation =
        {
            new ReadingField(Slot.Volts, "volts", 10, 15000).Required().As("volts", 1),
            new ReadingField(Slot.R15, "r15KiloOhm", 0, MostKiloOhm).As("r15", 1000).BoundedBy(OverRange.R15),
            new ReadingField(Slot.R30, "r30KiloOhm", 0, MostKiloOhm).As("r30", 1000).BoundedBy(OverRange.R30),
            new ReadingField(Slot.R60, "r60KiloOhm", 0, MostKiloOhm).Required().As("r60", 1000).BoundedBy(OverRange.R60),
            new ReadingField(Slot.R600, "r600KiloOhm", 0, MostKiloOhm).As("r600", 1000).BoundedBy(OverRange.R600),
            new ReadingField(Slot.UncertaintyKiloOhm, "uncertaintyKiloOhm", 0, MostKiloOhm),
        };

        private static readonly ReadingField[] OfLoad =
        {
            new ReadingField(Slot.Period, "periodMs", 1, MonthMs).Required().As("period_s", 1000),
            new ReadingField(Slot.Overload, "overloadMs", 0, MonthMs).Required().As("overload_s", 1000),
            new ReadingField(Slot.Mean, "meanMilliAmps", 0, MostMilliAmps).As("mean_amps", 1000),
            new ReadingField(Slot.Peak, "peakMilliAmps", 0, MostMilliAmps).As("peak_amps", 1000),
            new ReadingField(Slot.Rated, "ratedMilliAmps", 1, MostMilliAmps),
        };

        private readonly Slot _slot;
        private readonly long _most;

        private ReadingField(Slot slot, string name, long least, long most)
        {
            _slot = slot;
            Name = name;
            Least = least;
            _most = most;
        }

        // Delegates would take the meter's heap, so a switch finds the property.
        private enum Slot
        {
            MicroOhm,
            UncertaintyMicroOhm,
            Steps,
            Volts,
            R15,
            R30,
            R60,
            R600,
            UncertaintyKiloOhm,
            Period,
            Overload,
            Mean,
            Peak,
            Rated,
        }

        /// <summary>In JSON. It ends in its unit.</summary>
        public string Name { get; }

        public long Least { get; }

        public bool IsRequired { get; private set; }

        /// <summary>Its column in an export; null for one that is not exported.</summary>
        public string Heading { get; private set; }

        /// <summary>How many of its own units make one of the export's.</summary>
        public int Divisor { get; private set; }

        /// <summary>The flag that makes the value a lower bound.</summary>
        public OverRange LowerBoundIf { get; private set; }

        /// <summary>The list is shared, and must not be changed.</summary>
        public static ReadingField[] Of(ReadingKind kind)
        {
            if (kind == ReadingKind.Loop)
            {
                return OfLoop;
            }

            return kind == ReadingKind.Insulation ? OfInsulation : OfLoad;
        }

        /// <param name="reading">With the fields before this one filled in.</param>
        public long MostIn(Reading reading) => _slot == Slot.Overload ? reading.PeriodMs : _most;

        public long Get(Reading reading)
        {
            switch (_slot)
            {
                case Slot.MicroOhm: return reading.MicroOhm;
                case Slot.UncertaintyMicroOhm: return reading.UncertaintyMicroOhm;
                case Slot.Steps: return reading.Steps;
                case Slot.Volts: return reading.Volts;
                case Slot.R15: return reading.R15KiloOhm;
                case Slot.R30: return reading.R30KiloOhm;
                case Slot.R60: return reading.R60KiloOhm;
                case Slot.R600: return reading.R600KiloOhm;
                case Slot.UncertaintyKiloOhm: return reading.UncertaintyKiloOhm;
                case Slot.Period: return reading.PeriodMs;
                case Slot.Overload: return reading.OverloadMs;
                case Slot.Mean: return reading.MeanMilliAmps;
                case Slot.Peak: return reading.PeakMilliAmps;
                default: return reading.RatedMilliAmps;
            }
        }

        public void Set(Reading reading, long value)
        {
            switch (_slot)
            {
                case Slot.MicroOhm: reading.MicroOhm = value; break;
                case Slot.UncertaintyMicroOhm: reading.UncertaintyMicroOhm = value; break;
                case Slot.Steps: reading.Steps = value; break;
                case Slot.Volts: reading.Volts = value; break;
                case Slot.R15: reading.R15KiloOhm = value; break;
                case Slot.R30: reading.R30KiloOhm = value; break;
                case Slot.R60: reading.R60KiloOhm = value; break;
                case Slot.R600: reading.R600KiloOhm = value; break;
                case Slot.UncertaintyKiloOhm: reading.UncertaintyKiloOhm = value; break;
                case Slot.Period: reading.PeriodMs = value; break;
                case Slot.Overload: reading.OverloadMs = value; break;
                case Slot.Mean: reading.MeanMilliAmps = value; break;
                case Slot.Peak: reading.PeakMilliAmps = value; break;
                default: reading.RatedMilliAmps = value; break;
            }
        }

        private ReadingField Required()
        {
            IsRequired = true;
            return this;
        }

        private ReadingField As(string heading, int divisor)
        {
            Heading = heading;
            Divisor = divisor;
            return this;
        }

        private ReadingField BoundedBy(OverRange flag)
        {
            LowerBoundIf = flag;
            return this;
        }
    }
}
