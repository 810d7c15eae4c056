namespace FireRisk.Meter.Atm90
{
    /// <summary>
    /// From Atmel's data sheets 46003B (ATM90E32AS) and 46004B (ATM90E36A). Those without a suffix are the same in both.
    /// Phases B and C follow phase A.
    /// </summary>
    internal enum Atm90Register
    {
        MeterEnable32 = 0x00,
        ChannelMapU32 = 0x02,
        SoftReset32 = 0x70,
        LastSpiData32 = 0x78,
        ConfigAccess32 = 0x7F,

        SoftReset36 = MeterEnable32,
        LastSpiData36 = 0x0F,
        ConfigStart36 = 0x30,
        Checksum0Of36 = 0x3B,
        CalStart36 = 0x40,
        Checksum1Of36 = 0x4D,
        HarmStart36 = 0x50,
        Checksum2Of36 = 0x57,
        AdjStart36 = 0x60,
        IGainN36 = 0x6D,
        Checksum3Of36 = 0x6F,
        IRmsN36 = 0xD8,

        PlConstHigh = 0x31,
        PlConstLow = 0x32,
        MMode0 = 0x33,
        MMode1 = 0x34,

        /// <summary>Each phase has four: the gains and then the offsets of voltage and current.</summary>
        UGainA = 0x61,
        IGainA = 0x62,
        PowerFactorA = 0xBD,
        URmsA = 0xD9,
        IRmsA = 0xDD,
    }
}
