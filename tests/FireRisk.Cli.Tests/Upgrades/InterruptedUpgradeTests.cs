using System.Data.Common;
using FireRisk.Cli.Tests.Hosting;
using FireRisk.Service.Storage;
using FireRisk.Service.Tests;
using FireRisk.Testing.Servers;

namespace FireRisk.Cli.Tests.Upgrades;

public class InterruptedUpgradeTests(PostgreSql postgres) : IClassFixture<PostgreSql>
{
    private const int Readings = 2207;

    [Fact]
    public async Task Sqlite_KilledLateInTheUpgrade_IsAsItWas_AndUpgradesNextTime()
    {
        using DataFolder folder = Released();
        using Database database = Database.For(folder.Settings);

        // Rules come last. There the upgrade fills more than SQLite's cache, so that it reaches the disk, and then hangs.
        database.Write(sql => sql.Execute(
            """
            CREATE TRIGGER hang AFTER UPDATE ON notification_rules BEGIN
                UPDATE set_aside SET payload = zeroblob(20000000);
                SELECT COUNT(*) FROM (WITH RECURSIVE ever (n) AS (SELECT 1 UNION ALL SELECT n FROM ever) SELECT n FROM ever);
            END
            """));
        List<string> before = Contents(database);
        string log = folder.PathOf(SqliteDatabase.FileName + "-wal");

        await KillAnUpgradeAsync(folder, when: () => File.Exists(log) && new FileInfo(log).Length > 10_000_000);

        Assert.Equal(before, Contents(database));
        database.Write(sql => sql.Execute("DROP TRIGGER hang"));
        Assert.Equal(Readings, (await folder.ExportAsync()).Length);
    }

    [SkippableFact]
    public async Task PostgreSql_KilledLateInTheUpgrade_IsAsItWas_AndUpgradesNextTime()
    {
        using DataFolder folder = await ReleasedOnPostgreSqlAsync();
        using Database database = Database.For(folder.Settings);
        List<string> before = Contents(database);

        using (Sql holder = database.OpenSnapshot())
        {
            holder.Execute("SELECT id FROM notification_rules FOR UPDATE");
            const string Waiters = "FROM pg_locks WHERE locktype = 'transactionid' AND NOT granted";
            await KillAnUpgradeAsync(folder, when: () => database.Read(sql => sql.Any(Waiters)));
        }

        Assert.Equal(before, Contents(database));
        Assert.Equal(Readings, (await folder.ExportAsync()).Length);
    }

    [Fact]
    public async Task WhileTheOldServiceRuns_ACommandDoesNotUpgradeUnderIt()
    {
        using DataFolder folder = Released();
        using var running = new ServiceLock(folder.Settings);
        await running.StartAsync(default);

        Assert.Contains("needs an upgrade, and another FireRisk is using it", await folder.RefusalAsync("meter", "list"));
        await AssertBackupIsOfTheOldVersionAsync(folder);
    }

    [SkippableFact]
    public async Task BackupOfPostgreSql_UpgradesNothing()
    {
        using DataFolder folder = await ReleasedOnPostgreSqlAsync();

        await AssertBackupIsOfTheOldVersionAsync(folder);
    }

    private static async Task AssertBackupIsOfTheOldVersionAsync(DataFolder folder)
    {
        await folder.JsonAsync("backup", folder.PathOf("backup.db"));

        using Database database = Database.For(folder.Settings), backup = new SqliteDatabase(folder.PathOf("backup.db"));
        Assert.All([database, backup], one => Assert.Equal("060-pending-changes", one.Read(Migrations.AppliedTo).Max()));
        Assert.Equal(Contents(database), Contents(backup));
    }

    private static DataFolder Released()
    {
        var folder = new DataFolder();
        Release010.CopyDatabase(folder.PathOf(SqliteDatabase.FileName));
        return folder;
    }

    private static async Task KillAnUpgradeAsync(DataFolder folder, Func<bool> when)
    {
        using var upgrade = new ServerProcess([.. ServedHost.ThisBuild, "meter", "list", "--data", folder.Path]);
        await Eventually.Holds(() => upgrade.Process.HasExited || when());
        Assert.False(upgrade.Process.HasExited, upgrade.Error);
        upgrade.Signal("KILL");
        await upgrade.Process.WaitForExitAsync();
    }

    /// <summary>Every row of every table, with the names of its columns.</summary>
    private static List<string> Contents(Database database) => database.Read(sql =>
    {
        List<string> rows = Migrations.AppliedTo(sql);
        List<string> tables = sql.Query<string>(database is PostgresDatabase
            ? "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"
            : "SELECT LOWER(name) FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'");
        foreach (string table in tables.Except([Migrations.Journal]))
        {
            rows.Add(table);
            using DbDataReader row = sql.Reader($"SELECT * FROM {table}");
            while (row.Read())
            {
                rows.Add(string.Join(' ', Enumerable.Range(0, row.FieldCount).Select(i => $"{row.GetName(i)}={Text(row[i])}")));
            }
        }

        return rows.Order(StringComparer.Ordinal).ToList();

        static object Text(object value) => value is byte[] bytes ? Convert.ToHexString(bytes) : value;
    });

    private async Task<DataFolder> ReleasedOnPostgreSqlAsync()
    {
        string database = await postgres.NewDatabaseAsync();
        var folder = new DataFolder(new { postgres = database });
        Release010.CopyDatabase(folder.PathOf("old.db"));
        ReleasedTables.Fill(database, folder.PathOf("old.db"));
        return folder;
    }
}
