using FireRisk.Service.Evidence;

namespace FireRisk.Service.Hazards.Tracking;

/// <summary>How far a tracker has got through its point's readings, which are ordered by time, boot and seq.</summary>
/// <param name="AtTime">How many readings it has taken with exactly this time.</param>
internal readonly record struct Position(long TimeMs, long BootId, long Seq, long AtTime)
{
    public static Position Start { get; } = new(long.MinValue, 0, 0, 0);

    public static Position Load(BinaryReader saved) =>
        new(saved.ReadInt64(), saved.ReadInt64(), saved.ReadInt64(), saved.ReadInt64());

    public Position After(StoredReading stored) =>
        new(stored.Reading.TimeMs, stored.BootId, stored.Reading.Seq, stored.Reading.TimeMs == TimeMs ? AtTime + 1 : 1);

    public void Save(BinaryWriter saved)
    {
        saved.Write(TimeMs);
        saved.Write(BootId);
        saved.Write(Seq);
        saved.Write(AtTime);
    }
}
