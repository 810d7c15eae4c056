using FireRisk.Simulator.Boards;

namespace FireRisk.Hardware.Tests.Timing;

/// <summary>
/// Moves a board's clock by the instructions that the firmware has run, and watches the time between kicks of the watchdog.
/// The board layer cannot run here, so its calls are charged at assumed costs.
/// </summary>
internal sealed class SlowProcessor
{
    /// <summary>A GpioPin.Write, by published timings. Other native calls are taken to cost the same.</summary>
    public const int NativeCallUs = 300;

    private const int InstructionsInABoardCall = 30;

    private readonly double _microsecondsEach;
    private long _kickedUs;

    public SlowProcessor(double microsecondsEach)
    {
        _microsecondsEach = microsecondsEach;
        Instructions.Take();
    }

    public SimulatedClock Clock { get; } = new(new DateTimeOffset(2026, 3, 1, 0, 0, 0, TimeSpan.Zero));

    /// <summary>Runs whenever the main thread calls the board, as another thread could.</summary>
    public Action? OtherThread { get; set; }

    /// <summary>From the start or a kick to the next, without the network's stalls.</summary>
    public long LongestUnkickedMs { get; private set; }

    public long NowMs => Clock.Microseconds / 1000;

    /// <summary>Brings the clock up to the moment at which a call from the firmware reaches the hardware.</summary>
    public void Call(int nativeCalls = 0, int instructions = InstructionsInABoardCall)
    {
        Clock.Advance((long)((Instructions.Take() + instructions) * _microsecondsEach) + (nativeCalls * NativeCallUs));
        (Action? other, OtherThread) = (OtherThread, null);
        other?.Invoke();
        OtherThread = other;
    }

    /// <summary>Runs the test's own use of the firmware's types, which must not count.</summary>
    public T Free<T>(Func<T> work)
    {
        Call(instructions: 0);
        T result = work();
        Instructions.Take();
        return result;
    }

    /// <summary>A native call that stops every thread, and that no kick can interrupt.</summary>
    public void Stall(int milliseconds)
    {
        Clock.Advance(milliseconds * 1000L);
        _kickedUs += milliseconds * 1000L;
    }

    public void Start() => _kickedUs = Clock.Microseconds;

    public void Kick()
    {
        LongestUnkickedMs = Math.Max(LongestUnkickedMs, (Clock.Microseconds - _kickedUs) / 1000);
        _kickedUs = Clock.Microseconds;
    }
}
