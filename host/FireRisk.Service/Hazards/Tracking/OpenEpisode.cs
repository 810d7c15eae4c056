namespace FireRisk.Service.Hazards.Tracking;

/// <summary>The latest episode of one kind, which the next reading may prolong.</summary>
internal sealed class OpenEpisode(long point, EpisodeKind kind)
{
    // A load reading's period may begin a little after the last one ended.
    private const long SlackMs = 5000;

    private EpisodeRow? _row;
    private bool _unsaved;

    /// <param name="durationMs">The part of that time that counts.</param>
    public void Add(long fromMs, long toMs, long durationMs, RollUps rollUps)
    {
        if (durationMs <= 0)
        {
            return;
        }

        if (_row is { } open && fromMs <= open.EndedMs + SlackMs)
        {
            _row = open with { EndedMs = toMs, DurationMs = Math.Min(open.DurationMs + durationMs, toMs - open.BeganMs) };
        }
        else
        {
            Flush(rollUps, rewound: true);
            _row = new EpisodeRow(point, kind, fromMs, toMs, durationMs);
        }

        _unsaved = true;
    }

    public void Flush(RollUps rollUps, bool rewound)
    {
        if (_row is { } row && (_unsaved || rewound))
        {
            rollUps.Episodes.Add(row);
        }
    }

    public void Load(BinaryReader saved) =>
        _row = saved.ReadBoolean()
            ? new EpisodeRow(point, kind, saved.ReadInt64(), saved.ReadInt64(), saved.ReadInt64())
            : null;

    public void Save(BinaryWriter saved)
    {
        saved.Write(_row is not null);
        if (_row is { } row)
        {
            saved.Write(row.BeganMs);
            saved.Write(row.EndedMs);
            saved.Write(row.DurationMs);
        }
    }
}
