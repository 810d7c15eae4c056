using FireRisk.Service.Hosting;
using FireRisk.Service.Storage;
using Microsoft.Data.Sqlite;

namespace FireRisk.Service.Backups;

/// <summary>What a database or a backup holds.</summary>
internal sealed record Contents(long Meters, long Readings, long Alerts)
{
    public static Contents Of(Sql sql) => new(Count(sql, "meters"), Count(sql, "readings"), Count(sql, "alerts"));

    public override string ToString() => $"{Meters} meters, {Readings} readings and {Alerts} alerts";

    private static long Count(Sql sql, string table) => sql.First<long>($"SELECT COUNT(*) FROM {table}");
}

/// <summary>A backup is one SQLite file of one moment, whichever database it is from. It appears whole or not at all.</summary>
/// <remarks>Nothing is upgraded first, so a new version can make a backup that the old one can go back to.</remarks>
internal static class Backup
{
    public static Contents Write(ServiceSettings settings, string file, CancellationToken cancellation = default)
    {
        if (Path.Exists(file))
        {
            throw new RefusalException($"{file} exists already. Give the backup a new name.");
        }

        using Database database = Database.For(settings);
        using var draft = new DraftFile(file);
        if (database is SqliteDatabase sqlite)
        {
            sqlite.RequireExisting();
            Guard(sqlite.Description, () => sqlite.Read(sql => sql.Execute("VACUUM INTO @Path", new { draft.Path })));
        }
        else
        {
            if (!database.IsReadable())
            {
                // This says why, or gives a new database its tables.
                database.Prepare(create: false);
            }

            using Sql from = database.OpenSnapshot();
            List<string> version = Migrations.AppliedTo(from);
            Migrations.RefuseNewer(database, version);
            using var copy = new SqliteDatabase(draft.Path);
            copy.Migrate(only: version);
            copy.Write(to => new TableCopy(to).Run(from, to, cancellation));
        }

        Contents contents = Verify(draft.Path, file);
        draft.Keep();
        return contents;
    }

    /// <summary>Checks every page, and leaves the database as a single file.</summary>
    /// <param name="name">What a message calls it.</param>
    public static Contents Verify(string path, string name) => Guard(name, () =>
    {
        using var database = new SqliteDatabase(path);
        return database.Read(sql =>
        {
            sql.Execute("PRAGMA journal_mode = DELETE");
            return sql.First<string>("PRAGMA quick_check(1)") is "ok"
                ? Contents.Of(sql)
                : throw new RefusalException($"{name} is damaged.");
        });
    });

    private static T Guard<T>(string name, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SqliteException failure)
        {
            string cause = failure.SqliteErrorCode is 1 or 11 or 26
                ? "it is damaged, or is not a FireRisk database."
                : "it cannot be copied.";
            throw new RefusalException($"{name}: {cause} {failure.Message}", failure);
        }
    }
}
