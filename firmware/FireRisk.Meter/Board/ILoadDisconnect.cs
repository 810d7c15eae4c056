namespace FireRisk.Meter.Board
{
    /// <summary>A board with a relay in series with the test load's triac. The relay is open after a reset.</summary>
    internal interface ILoadDisconnect
    {
        void ConnectLoad(bool connected);
    }
}
