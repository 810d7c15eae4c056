namespace FireRisk.Meter.Uplink.Dialling
{
    /// <summary>A network that connects as nanoFramework's does, by a <see cref="Dialler"/> on a thread of its own.</summary>
    internal interface IStallingNetwork : INetwork
    {
        StallGate Gate { get; }

        WallClock Clock { get; }
    }
}
