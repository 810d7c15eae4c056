using System.Data;
using System.Data.Common;
using Npgsql;

namespace FireRisk.Service.Storage;

internal sealed class PostgresSql(NpgsqlConnection connection) : Sql(connection)
{
    /// <summary>The advisory lock that makes writes take turns. It spells "FireRisk".</summary>
    private const long WriteLock = 0x46697265_5269736B;

    /// <summary>The savepoint at a snapshot's start.</summary>
    private const string Sound = "sound";

    private readonly NpgsqlConnection _connection = connection;

    public override string In(string column, string parameter) => $"{column} = ANY({parameter})";

    public override void Clear(IReadOnlyList<string> tables) => Execute($"TRUNCATE {string.Join(", ", tables)}");

    public override void ContinueIds()
    {
        foreach (string statement in Query<string>(
            """
            SELECT format('SELECT setval(pg_get_serial_sequence(%1$L, %2$L), MAX(%2$I)) FROM %1$I', table_name, column_name)
            FROM information_schema.columns WHERE table_schema = current_schema() AND is_identity = 'YES'
            """))
        {
            Execute(statement);
        }
    }

    // The time-out frees the others from a host that froze or lost its network in the middle of a write.
    // A server that is set not to wait for its disk is made to, because an ack depends on it.
    public override void BeginWrite()
    {
        Transaction = _connection.BeginTransaction(IsolationLevel.ReadCommitted);
        Execute($"""
            SELECT set_config('idle_in_transaction_session_timeout', '20s', true), pg_advisory_xact_lock({WriteLock}),
                set_config('synchronous_commit', COALESCE(NULLIF(current_setting('synchronous_commit'), 'off'), 'on'), true)
            """);
    }

    public override void BeginSnapshot()
    {
        Transaction = _connection.BeginTransaction(IsolationLevel.RepeatableRead);
        Transaction.Save(Sound);
    }

    public override void Recover() => Transaction!.Rollback(Sound);

    public override int[] ExecuteEach<T>(string sql, IReadOnlyList<T> items, Func<T, object?[]> values)
    {
        if (items.Count == 0)
        {
            return [];
        }

        using NpgsqlBatch batch = Batch(sql, items, values);
        batch.ExecuteNonQuery();
        return [.. batch.BatchCommands.Select<NpgsqlBatchCommand, int>(command => command.RecordsAffected)];
    }

    public override void QueryEach<T>(string sql, IReadOnlyList<T> items, Func<T, object?[]> values, Action<T, DbDataReader> read)
    {
        if (items.Count == 0)
        {
            return;
        }

        using NpgsqlBatch batch = Batch(sql, items, values);
        using NpgsqlDataReader reader = batch.ExecuteReader();
        foreach (T item in items)
        {
            while (reader.Read())
            {
                read(item, reader);
            }

            reader.NextResult();
        }
    }

    private NpgsqlBatch Batch<T>(string sql, IReadOnlyList<T> items, Func<T, object?[]> values)
    {
        var batch = new NpgsqlBatch(_connection);
        foreach (T item in items)
        {
            var command = new NpgsqlBatchCommand(sql);
            foreach (object? value in values(item))
            {
                command.Parameters.Add(new NpgsqlParameter { Value = value ?? DBNull.Value });
            }

            batch.BatchCommands.Add(command);
        }

        return batch;
    }
}
