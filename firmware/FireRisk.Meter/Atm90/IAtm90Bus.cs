namespace FireRisk.Meter.Atm90
{
    /// <summary>SPI in mode 3, highest bit first, at no more than 1.1 MHz.</summary>
    internal interface IAtm90Bus
    {
        /// <summary>One frame of four bytes each way, with the chip select on this GPIO held low.</summary>
        void Exchange(int selectPin, byte[] send, byte[] receive);
    }
}
