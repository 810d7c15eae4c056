using System;

namespace FireRisk.Meter.Safety
{
    /// <summary>What can be wrong with the meter itself. <see cref="SelfTest.Describe"/> puts each into words.</summary>
    [Flags]
    public enum Faults
    {
        None = 0,
        Discharge = 1,
        TestLoad = 2,
        MeteringChip = 4,
        Board = 8,
        LoopSense = 16,
        InsulationZero = 32,
        InsulationReference = 64,
        Probe = 128,
        Storage = 256,
        Overdue = 512,
        Disconnect = 1024,
        TooSlow = 2048,
    }
}
