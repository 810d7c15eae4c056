namespace FireRisk.Service.Hosting;

/// <summary>Keeps something that anybody can cause from filling the log.</summary>
internal sealed class LogLimit(int perMinute, TimeProvider clock)
{
    private readonly Lock _gate = new();
    private long _minuteBegan = clock.GetTimestamp();
    private int _written;
    private long _leftOut;

    /// <param name="leftOut">How many were not allowed since the last that was.</param>
    public bool Allows(out long leftOut)
    {
        lock (_gate)
        {
            if (clock.GetElapsedTime(_minuteBegan) >= TimeSpan.FromMinutes(1))
            {
                (_minuteBegan, _written) = (clock.GetTimestamp(), 0);
            }

            leftOut = _leftOut;
            if (_written == perMinute)
            {
                _leftOut++;
                return false;
            }

            _written++;
            _leftOut = 0;
            return true;
        }
    }
}
