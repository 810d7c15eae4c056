using FireRisk.Protocol;
using FireRisk.Risk.Insulation;

namespace FireRisk.Field.Commissioning;

internal static class InsulationReadings
{
    public static InsulationTest AsTest(this Reading reading)
    {
        return new InsulationTest(Sample(reading.R60KiloOhm, OverRange.R60)!.Value)
        {
            R15 = Sample(reading.R15KiloOhm, OverRange.R15),
            R30 = Sample(reading.R30KiloOhm, OverRange.R30),
            R600 = Sample(reading.R600KiloOhm, OverRange.R600),
            Celsius = reading.MilliCelsius == Reading.Absent ? null : reading.MilliCelsius / 1e3,
        };

        InsulationResistance? Sample(long kiloOhm, OverRange which)
        {
            if (kiloOhm == Reading.Absent)
            {
                return null;
            }

            return reading.OverRange.HasFlag(which)
                ? InsulationResistance.AtLeast(kiloOhm / 1e3)
                : InsulationResistance.FromMegaohm(kiloOhm / 1e3);
        }
    }
}
