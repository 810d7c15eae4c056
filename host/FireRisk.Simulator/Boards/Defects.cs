namespace FireRisk.Simulator.Boards;

/// <summary>Ways in which a simulated board can be broken.</summary>
[Flags]
internal enum Defects
{
    None = 0,
    ThermalFuseOpen = 1,

    /// <summary>The triac is shorted.</summary>
    TestLoadStuckOn = 2,
    ChipSilent = 4,
    ProbeUnplugged = 8,
    DischargeRelayOpen = 16,
    SourceDead = 32,
    AdcDead = 64,

    /// <summary>A damp board: the current channel reads a quarter low.</summary>
    ShuntLeaks = 128,
    DisconnectWelded = 256,
}
