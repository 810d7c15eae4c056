namespace FireRisk.Service.Estate;

/// <summary>Since when this host has been able to hear meters. Silence before that may have been its own.</summary>
internal sealed class Attendance(TimeProvider clock)
{
    private long _sinceTicks = clock.GetUtcNow().UtcTicks;

    public DateTimeOffset Since => new(Interlocked.Read(ref _sinceTicks), TimeSpan.Zero);

    public void Interrupt() => Interlocked.Exchange(ref _sinceTicks, clock.GetUtcNow().UtcTicks);
}
