namespace FireRisk.Meter.Monitoring
{
    internal enum Lamp
    {
        /// <summary>The monitor has a fault.</summary>
        Red,

        /// <summary>It measures, and is connected to the host.</summary>
        Green,

        /// <summary>It is starting, or is not connected.</summary>
        Blue,
    }
}
