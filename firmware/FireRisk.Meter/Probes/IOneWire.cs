namespace FireRisk.Meter.Probes
{
    /// <summary>A 1-Wire bus.</summary>
    internal interface IOneWire
    {
        /// <summary>Whether any device answered the reset pulse.</summary>
        bool Reset();

        void Write(byte value);

        byte Read();

        /// <summary>The eight bytes of the first or the next device's ROM, family first; null after the last.</summary>
        byte[] Search(bool first);
    }
}
