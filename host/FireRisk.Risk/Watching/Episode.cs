using FireRisk.Risk.Contacts;
using FireRisk.Risk.Contacts.Tracking;

namespace FireRisk.Risk.Watching;

/// <summary>
/// When a hazard last reached each severity. A repair only hides what came before it, so one that is withdrawn loses nothing.
/// </summary>
/// <param name="lapsesAfterMs">How long a sighting counts. Null keeps it until a repair, as a critical one always is.</param>
internal sealed class Episode(long? lapsesAfterMs)
{
    private readonly Sighting[] _worst = [.. Enumerable.Repeat(new Sighting(Ms.Never, Ms.Never, 0, 0), 3)];
    private long _sinceMs = Ms.Never;

    public long RepairedMs { get; set; } = Ms.Never;

    public long SinceMs => _sinceMs;

    /// <summary>The worst sighting at a severity, and the times of the first and the latest.</summary>
    public Sighting this[ContactSeverity severity] => _worst[(int)severity];

    public ContactSeverity? SeverityAt(long nowMs)
    {
        for (ContactSeverity severity = ContactSeverity.Critical; severity >= ContactSeverity.Advisory; severity--)
        {
            if (Counts(severity, nowMs))
            {
                return severity;
            }
        }

        return null;
    }

    /// <summary>True if that begins the episode or makes it more severe.</summary>
    public bool Note(long nowMs, ContactSeverity severity, double value, double against)
    {
        ContactSeverity? before = SeverityAt(nowMs);
        if (before is null)
        {
            _sinceMs = nowMs;
        }

        Sighting worst = this[severity];
        if (!Counts(severity, nowMs))
        {
            worst = new Sighting(nowMs, nowMs, value, against);
        }
        else if (value > worst.Value)
        {
            worst = worst with { Value = value, Against = against };
        }

        _worst[(int)severity] = worst with { LatestMs = nowMs };
        return before is null || severity > before;
    }

    public void Keep(Snapshot snapshot)
    {
        snapshot.Fields(_worst);
        snapshot.Field(ref _sinceMs);
    }

    private bool Counts(ContactSeverity severity, long nowMs)
    {
        long latestMs = this[severity].LatestMs;
        bool hasLapsed = severity != ContactSeverity.Critical && nowMs - latestMs > lapsesAfterMs;
        return latestMs > RepairedMs && !hasLapsed;
    }
}

/// <param name="Against">What the value is compared with in the words.</param>
internal readonly record struct Sighting(long FirstMs, long LatestMs, double Value, double Against);
