using FireRisk.Meter.Storage;

namespace FireRisk.Hardware.Tests.Timing;

/// <summary>Flash that takes its time. Every tenth write also waits 400 ms for a slow erase.</summary>
internal sealed class SlowFlash(IFlash flash, SlowProcessor processor) : IFlash
{
    // Paths and streams are managed code.
    private const int Instructions = 1_500;

    private int _writes;

    public string[] List() => Taking(200).List();

    public byte[] Read(string name) => Taking(20).Read(name);

    public void Write(string name, byte[] bytes) => Writing().Write(name, bytes);

    public void Append(string name, byte[] bytes) => Writing().Append(name, bytes);

    public void Delete(string name) => Writing().Delete(name);

    private IFlash Writing() => Taking(++_writes % 10 == 0 ? 460 : 60);

    private IFlash Taking(int milliseconds)
    {
        processor.Call(instructions: Instructions);
        processor.Clock.Advance(milliseconds * 1000L);
        return flash;
    }
}
