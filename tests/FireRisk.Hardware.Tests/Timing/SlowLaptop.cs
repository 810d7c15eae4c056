using FireRisk.Meter.Service;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Hardware.Tests.Timing;

/// <summary>The service port at its own speed, with a laptop that asks one thing at a time.</summary>
internal sealed class SlowLaptop(SlowProcessor processor) : ISerialLine
{
    private const double MicrosecondsAByte = 10 * 1e6 / ServiceCommand.Baud;

    private readonly Queue<byte> _sent = [];
    private readonly ServiceFrames _frames = new();
    private JsonFields? _reply;
    private long _id;

    public long LongestWaitMs { get; private set; }

    /// <summary>Steps the meter until it has answered.</summary>
    public JsonFields Ask(Action step, string command, Func<JsonWriter, JsonWriter>? members = null)
    {
        byte[] frame = processor.Free(() =>
        {
            JsonWriter request = new MeterCommand(++_id, command).Write();
            return ServiceFrames.Encode(members?.Invoke(request) ?? request);
        });
        Array.ForEach(frame, _sent.Enqueue);
        long askedMs = processor.NowMs;
        for (_reply = null; _reply is null; step())
        {
            Assert.True(processor.NowMs - askedMs < 60_000, $"The meter did not answer {command}.");
        }

        LongestWaitMs = Math.Max(LongestWaitMs, processor.NowMs - askedMs);
        Assert.Null(processor.Free(() => MeterReply.Read(_reply).Refused));
        return _reply;
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        processor.Call(nativeCalls: 1);
        int read = 0;
        while (read < count && _sent.TryDequeue(out byte next))
        {
            buffer[offset + read++] = next;
        }

        return read;
    }

    public void Write(byte[] bytes)
    {
        _reply = processor.Free(() => bytes.Select(_frames.Take).ToList().OfType<JsonFields>().Single());
        processor.Clock.Advance((long)(bytes.Length * MicrosecondsAByte));
    }
}
