using System.Data;
using System.Data.Common;
using System.Reflection;
using DbUp.Builder;
using DbUp.Engine;
using FireRisk.Service.Hosting;

namespace FireRisk.Service.Storage;

/// <summary>
/// The files in Schema and every <see cref="IDataMigration"/>, applied once each in the order of their names. A released one
/// never changes. They write $id$ for a generated key, $blob$ for bytes, and $clustered$ after a table best kept in key order.
/// </summary>
internal static class Migrations
{
    public const string Journal = "schemaversions";

    private static readonly Assembly Service = typeof(Migrations).Assembly;

    // A script is known by its file name alone, so that it may move to another folder.
    private static readonly SqlScript[] Scripts =
    [
        .. Service.GetManifestResourceNames().Where(resource => resource.EndsWith(".sql", StringComparison.Ordinal))
            .Select(resource => SqlScript.FromStream(resource.Split('.')[^2], Service.GetManifestResourceStream(resource)!)),
    ];

    private static readonly IDataMigration[] Steps =
    [
        .. Service.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IDataMigration)))
            .Select(type => (IDataMigration)Activator.CreateInstance(type)!),
    ];

    public static IReadOnlyList<string> Names { get; } =
        [.. Scripts.Select(script => script.Name).Concat(Steps.Select(step => step.Name)).Order(StringComparer.Ordinal)];

    public static List<string> AppliedTo(Sql sql) => sql.Query<string>($"SELECT scriptname FROM {Journal}");

    public static void RefuseNewer(Database database, IEnumerable<string> applied)
    {
        if (applied.Except(Names).FirstOrDefault() is { } unknown)
        {
            throw new RefusalException(
                $"{database.Description} was written by a newer FireRisk (it has {unknown}). Upgrade FireRisk.");
        }
    }

    /// <param name="wanted">All of <see cref="Names"/>, or those of an earlier version.</param>
    /// <returns>Whether an earlier version's tables were upgraded.</returns>
    public static bool Apply(
        Database database, UpgradeEngineBuilder builder, IReadOnlyList<string> wanted, Dictionary<string, string> dialect)
    {
        foreach (IDataMigration step in Steps.Where(step => wanted.Contains(step.Name)))
        {
            builder.WithScript(step.Name, new CodeScript(step, database));
        }

        UpgradeEngine engine = builder.WithScripts(Scripts.Where(script => wanted.Contains(script.Name))).WithVariables(dialect)
            .WithTransaction().WithExecutionTimeout(TimeSpan.FromHours(6)).LogToNowhere().Build();
        List<string> applied = engine.GetExecutedScripts();
        RefuseNewer(database, applied);
        if (applied.Count == wanted.Count)
        {
            return false;
        }

        // Hosts that start together take turns. PostgreSQL's is a lock; SQLite's is the migration's own transaction.
        DatabaseUpgradeResult result = database is PostgresDatabase
            ? database.Write(sql => UpgradeWhileHolding(sql, engine))
            : engine.PerformUpgrade();
        if (!result.Successful)
        {
            string step = result.ErrorScript is { } script ? $" at {script.Name}" : "";
            throw new RefusalException(
                $"{database.Description}: the upgrade failed{step} and changed nothing. {result.Error.Message}", result.Error);
        }

        return applied.Count > 0;
    }

    private static DatabaseUpgradeResult UpgradeWhileHolding(Sql turn, UpgradeEngine engine)
    {
        // The upgrade has a connection of its own, and this one idles for as long as that takes.
        turn.Execute("SET LOCAL idle_in_transaction_session_timeout = 0");
        return engine.PerformUpgrade();
    }

    private sealed class CodeScript(IDataMigration step, Database database) : IScript
    {
        public string ProvideScript(Func<IDbCommand> dbCommandFactory)
        {
            using IDbCommand command = dbCommandFactory();
            step.Run(database.Join((DbTransaction)command.Transaction!));
            return "SELECT 1";
        }
    }
}
