using FireRisk.Service.Storage;

namespace FireRisk.Service.Hazards;

/// <summary>Tells when what is stored about the boards can no longer be taken for how they are now.</summary>
internal sealed class Lag(Database database, TimeProvider clock)
{
    /// <summary>Longer than a restart or a large import takes to work off.</summary>
    public static readonly TimeSpan Tolerated = TimeSpan.FromMinutes(5);

    private const string CannotWrite = "The database cannot be written to. Is its disk full?";

    private volatile string? _failure;

    /// <summary>Why this host cannot estimate; null while it can.</summary>
    public string? Failure
    {
        get => _failure ?? (database.IsWritable ? null : CannotWrite);
        set => _failure = value;
    }

    public bool IsBehind => Failure is not null || database.Read(WaitingSince) < clock.GetUtcNow() - Tolerated;

    /// <summary>Why they are behind, or null if they are not. It also answers when the database cannot even be read.</summary>
    public string? Why()
    {
        try
        {
            if (Failure is { } failure)
            {
                return database.IsWritable ? failure : CannotWrite;
            }

            return IsBehind ? $"Readings have been waiting for more than {Tolerated.TotalMinutes} minutes." : null;
        }
        catch (Exception failure) when (failure is System.Data.Common.DbException || Database.IsOutage(failure))
        {
            return "The database cannot be read.";
        }
    }

    /// <summary>When the work that has waited longest fell due; null if there is none at all.</summary>
    public static DateTimeOffset? WaitingSince(Sql sql)
    {
        (long? queued, long? due, long? sampled) = sql.First<(long?, long?, long?)>(
            """
            SELECT (SELECT queued FROM pending_changes ORDER BY id LIMIT 1), (SELECT MIN(due) FROM reviews),
                (SELECT MIN(queued) FROM sampled_places WHERE pending_ms IS NOT NULL)
            """);
        return new[] { queued, due, sampled }.Min() is { } since ? DateTimeOffset.FromUnixTimeMilliseconds(since) : null;
    }
}
