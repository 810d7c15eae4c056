using FireRisk.Service.Estate;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Evidence;

/// <summary>Who took some evidence back, and why. The evidence itself is kept, and counts for nothing.</summary>
internal sealed record Withdrawal
{
    public long Id { get; init; }

    public DateTimeOffset Time { get; init; }

    public required string Who { get; init; }

    public required string Why { get; init; }

    /// <summary>Set if it undid a whole import.</summary>
    public long? ImportId { get; init; }

    public static Withdrawal? Find(Sql sql, long? id) =>
        id is null ? null : sql.First<Withdrawal>("SELECT * FROM withdrawals WHERE id = @id", new { id });

    public static long Record(Sql sql, Signature by, long? import = null) => sql.First<long>(
        "INSERT INTO withdrawals (time, who, why, import_id) VALUES (@Time, @Who, @Why, @import) RETURNING id",
        new { by.Time, by.Who, by.Why, import });
}
