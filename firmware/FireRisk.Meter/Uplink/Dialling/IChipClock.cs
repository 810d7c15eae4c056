namespace FireRisk.Meter.Uplink.Dialling
{
    /// <summary>The clock by which TLS judges a certificate's dates. A time server sets it without notice.</summary>
    internal interface IChipClock
    {
        long UptimeMs { get; }

        long UnixTimeMs { get; }

        void Set(long unixTimeMs);
    }
}
