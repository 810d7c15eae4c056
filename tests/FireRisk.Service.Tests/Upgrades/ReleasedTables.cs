using FireRisk.Service.Backups;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Tests;

internal static class ReleasedTables
{
    /// <summary>Gives an empty PostgreSQL database the tables that 0.1.0 made there, and the rows of its SQLite file.</summary>
    public static void Fill(string postgres, string sqliteFile)
    {
        using var source = new SqliteDatabase(sqliteFile);
        using var target = new PostgresDatabase(postgres);
        using Sql from = source.OpenSnapshot();
        target.Write(to =>
        {
            to.Execute(Release010.Text("postgresql.sql"));
            new TableCopy(from).Run(from, to, CancellationToken.None);
        });
    }
}
