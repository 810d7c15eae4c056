using System.Diagnostics;
using System.Text.Json;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.Storage;
using FireRisk.Testing;
using FireRisk.Testing.Servers;

namespace FireRisk.Benchmarks.Service;

/// <summary>
/// `firerisk serve` with its default settings in a process of its own, its meters, and a view into its database.
/// </summary>
internal sealed class HostUnderLoad(Scratch data, Database database, IReadOnlyList<MeterLogin> logins, ServedHost served)
    : IDisposable
{
    public IReadOnlyList<MeterLogin> Logins => logins;

    public ServedHost Served => served;

    public TimeSpan ProcessorTime => served.Server.Process.TotalProcessorTime;

    public Database Database => database;

    /// <summary>What the database takes on disk, without its log.</summary>
    public long Bytes => database.Read(sql => sql.First<long>(database is PostgresDatabase
        ? "SELECT pg_database_size(current_database())"
        : "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"));

    /// <param name="postgres">A connection string, or null for SQLite.</param>
    /// <param name="program">The command of another build, to run instead of this one.</param>
    public static async Task<HostUnderLoad> StartAsync(int meters, string? postgres = null, string[]? program = null)
    {
        var data = new Scratch();
        program ??= ServedHost.ThisBuild;
        string[] options = postgres is null ? ["--data", data.Folder] : ["--data", data.Folder, "--postgres", postgres];
        List<MeterLogin> logins = await AddMetersAsync(program, meters, options);
        ServiceSettings settings = ServiceSettings.OnFreePorts(data.Folder) with { Postgres = postgres };
        return new HostUnderLoad(data, Database.For(settings), logins, await ServedHost.StartAsync(program, options));
    }

    public long Count(string table) => Database.Read(sql => sql.First<long>($"SELECT COUNT(*) FROM {table}"));

    /// <summary>Returns when every stored reading is in the estimates.</summary>
    public async Task EstimatedAsync()
    {
        while (Database.Read(sql => sql.Any("FROM pending_changes")))
        {
            await Task.Delay(10);
        }
    }

    public void Dispose()
    {
        served.Dispose();
        Database.Dispose();
        data.Dispose();
    }

    private static async Task<List<MeterLogin>> AddMetersAsync(string[] program, int meters, string[] options)
    {
        IEnumerable<string> ids = Enumerable.Range(0, meters).Select(meter => $"m{meter}");
        var start = new ProcessStartInfo(program[0], [.. program[1..], "meter", "add", .. ids, "--json", .. options])
        {
            RedirectStandardOutput = true,
        };
        using Process command = Process.Start(start)!;
        string logins = await command.StandardOutput.ReadToEndAsync();
        await command.WaitForExitAsync();
        return JsonSerializer.Deserialize<List<MeterLogin>>(logins, JsonSerializerOptions.Web)!;
    }
}
