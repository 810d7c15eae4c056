using FireRisk.Field.Commissioning;
using FireRisk.Protocol;
using FireRisk.Risk.Insulation;

namespace FireRisk.Field.Walking;

/// <summary>A completed test between two conductors, in kΩ as the meter gave it.</summary>
internal sealed record PairResult(
    DateTimeOffset Time, int Volts, long R15, long R30, long R60, long? R600, int OverRange, long Calibration)
{
    public static PairResult Of(Reading reading, DateTimeOffset time) => new(
        time,
        (int)reading.Volts,
        reading.R15KiloOhm,
        reading.R30KiloOhm,
        reading.R60KiloOhm,
        reading.R600KiloOhm == Reading.Absent ? null : reading.R600KiloOhm,
        (int)reading.OverRange,
        reading.Calibration);

    public InsulationTest AsTest() => new Reading
    {
        R15KiloOhm = R15,
        R30KiloOhm = R30,
        R60KiloOhm = R60,
        R600KiloOhm = R600 ?? Reading.Absent,
        OverRange = (OverRange)OverRange,
    }.AsTest();
}
