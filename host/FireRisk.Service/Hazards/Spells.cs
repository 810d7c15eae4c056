using FireRisk.Service.Evidence;

namespace FireRisk.Service.Hazards;

/// <summary>A run of readings that reached one severity, with no long break between them.</summary>
/// <param name="FirstEver">When this severity was first reached, in this run or an earlier one.</param>
/// <param name="Worst">The highest value of the run, in the hazard's own unit, which came at <paramref name="WorstAt"/>.</param>
internal sealed record Spell(
    Severity Severity, DateTimeOffset FirstEver, DateTimeOffset Began, DateTimeOffset Last, double Worst, DateTimeOffset WorstAt,
    double Peak, double Limit);

/// <summary>
/// The latest spell of each severity, for a hazard that passes and leaves its harm behind. It stays found until a person has
/// decided on it.
/// </summary>
internal sealed class Spells
{
    private static readonly TimeSpan LongestBreak = TimeSpan.FromHours(36);

    private readonly SortedDictionary<Severity, Spell> _latest = [];

    public Severity? Highest => _latest.Count == 0 ? null : _latest.Keys.Last();

    public Spell? Worst => _latest.Values.LastOrDefault();

    public DateTimeOffset? Last => _latest.Values.Max(spell => (DateTimeOffset?)spell.Last);

    /// <param name="peak">A second figure, of which the highest is kept.</param>
    public void Note(Severity severity, DateTimeOffset time, double value, double peak, double limit)
    {
        Spell? earlier = _latest.GetValueOrDefault(severity);
        var spell = new Spell(severity, earlier?.FirstEver ?? time, time, time, value, time, peak, limit);
        if (earlier is not null && time - earlier.Last <= LongestBreak)
        {
            spell = value >= earlier.Worst ? spell : earlier with { Last = time };
            spell = spell with { Began = earlier.Began, Peak = Math.Max(peak, earlier.Peak) };
        }

        _latest[severity] = spell;
    }

    public void Clear() => _latest.Clear();

    /// <summary>The finding of the worst spell that nobody has decided on, with its times filled in.</summary>
    public void Report(
        BoardCase board, Cause cause, Func<Spell, (string Headline, string Evidence, string Action, double Size)> word)
    {
        List<Decision> decisions = _latest.Count == 0 ? [] : board.DecisionsOn(cause);
        Spell? worst = _latest.Values.LastOrDefault(spell =>
            !decisions.Exists(decision => decision.Severity >= spell.Severity && decision.EvidenceTo >= spell.Last));
        if (worst is null)
        {
            return;
        }

        DateTimeOffset since = decisions.Count == 0 ? worst.FirstEver : worst.Began;
        (string headline, string evidence, string action, double size) = word(worst);
        board.Report(new Finding(cause, worst.Severity, headline, evidence, action)
        {
            Since = since,
            EvidenceAt = Last!.Value,
            GoesOn = true,
            InspectBy = Finding.Deadline(worst.Severity, since),
            Size = size,
        });
    }

    public void Load(BinaryReader saved)
    {
        for (int left = saved.ReadByte(); left > 0; left--)
        {
            var spell = new Spell(
                (Severity)saved.ReadByte(), Time(), Time(), Time(), saved.ReadDouble(), Time(), saved.ReadDouble(),
                saved.ReadDouble());
            _latest[spell.Severity] = spell;
        }

        DateTimeOffset Time() => DateTimeOffset.FromUnixTimeMilliseconds(saved.ReadInt64());
    }

    public void Save(BinaryWriter saved)
    {
        saved.Write((byte)_latest.Count);
        foreach (Spell spell in _latest.Values)
        {
            saved.Write((byte)spell.Severity);
            saved.Write(spell.FirstEver.ToUnixTimeMilliseconds());
            saved.Write(spell.Began.ToUnixTimeMilliseconds());
            saved.Write(spell.Last.ToUnixTimeMilliseconds());
            saved.Write(spell.Worst);
            saved.Write(spell.WorstAt.ToUnixTimeMilliseconds());
            saved.Write(spell.Peak);
            saved.Write(spell.Limit);
        }
    }
}
