using System.Data.Common;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Backups;

/// <summary>
/// Copies every table between two databases of one version. It learns the tables from SQLite, so no feature need list its own.
/// </summary>
internal sealed class TableCopy
{
    private const int RowsAtOnce = 2000;

    /// <summary>Each after the tables that it refers to.</summary>
    private readonly List<(string Table, List<string> Columns)> _tables = [];

    public TableCopy(Sql sqlite)
    {
        HashSet<string> visited = [];
        sqlite.Query<string>(
            $"""
            SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite!_%' ESCAPE '!'
                AND LOWER(name) <> '{Migrations.Journal}'
            """)
            .ForEach(Visit);

        void Visit(string table)
        {
            if (visited.Add(table))
            {
                sqlite.Query<string>("SELECT \"table\" FROM pragma_foreign_key_list(@table)", new { table }).ForEach(Visit);
                _tables.Add((table, sqlite.Query<string>("SELECT name FROM pragma_table_info(@table)", new { table })));
            }
        }
    }

    public bool IsEmpty(Sql sql) => !_tables.Exists(table => sql.Any($"FROM {Quoted(table.Table)}"));

    /// <summary>Replaces all that <paramref name="to"/> holds.</summary>
    public void Run(Sql from, Sql to, CancellationToken cancellation)
    {
        to.Clear([.. _tables.Select(table => Quoted(table.Table)).Reverse()]);
        foreach ((string table, List<string> columns) in _tables)
        {
            string names = string.Join(", ", columns.Select(Quoted));
            string insert = $"INSERT INTO {Quoted(table)} ({names}) VALUES ({Sql.Parameters(columns.Count)})";
            foreach (object?[][] rows in Rows(from, $"SELECT {names} FROM {Quoted(table)}").Chunk(RowsAtOnce))
            {
                cancellation.ThrowIfCancellationRequested();
                to.ExecuteEach(insert, rows, row => row);
            }
        }

        to.ContinueIds();
    }

    // PostgreSQL keeps the names that migrations give in lower case.
    private static string Quoted(string name) => $"\"{name.ToLowerInvariant().Replace("\"", "\"\"")}\"";

    private static IEnumerable<object?[]> Rows(Sql sql, string query)
    {
        using DbDataReader rows = sql.Reader(query);
        while (rows.Read())
        {
            object[] values = new object[rows.FieldCount];
            rows.GetValues(values);
            yield return Array.ConvertAll(values, value => value is DBNull ? null : value is int small ? (long)small : value);
        }
    }
}
