namespace FireRisk.Meter.Mains
{
    internal enum PulseOutcome
    {
        Measured,

        /// <summary>The household switched something. The meter itself is in order.</summary>
        Disturbed,

        /// <summary>The processor did not finish reading within the pulse.</summary>
        Late,
        NoMains,
        ChipFailed,

        /// <summary>The test load is open, stuck on, or far from its resistance.</summary>
        LoadWrong,

        /// <summary>The triac was fired with the relay open, and no current flowed.</summary>
        Disconnected,

        /// <summary>Current flowed with the relay open.</summary>
        DisconnectStuck,
    }
}
