using System.Net;
using System.Text.Json;

namespace FireRisk.Testing.Servers;

/// <summary>`firerisk serve` as a process of its own, on free ports. Disposing it is `kill -9`.</summary>
public sealed class ServedHost : IDisposable
{
    private ServedHost(ServerProcess server) => Server = server;

    public ServerProcess Server { get; }

    public Uri Http => new(Started("http"));

    public IPEndPoint Mqtt => IPEndPoint.Parse(Started("mqtt"));

    /// <summary>The command that runs the `firerisk` beside the tests.</summary>
    public static string[] ThisBuild =>
    [
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? Needs.Program("dotnet"),
        Path.Combine(AppContext.BaseDirectory, "firerisk.dll"),
    ];

    public static Task<ServedHost> StartAsync(params string[] options) => StartAsync(ThisBuild, options);

    public static async Task<ServedHost> StartAsync(string[] program, string[] options)
    {
        var host = new ServedHost(
            new ServerProcess(
                [.. program, "serve", "--json", "--http", "http://127.0.0.1:0", "--mqtt", "127.0.0.1:0", .. options]));
        await Eventually.Holds(() => host.Server.Process.HasExited || host.Server.Output.EndsWith('}'));
        return host.Server.Process.HasExited ? throw new IOException($"firerisk serve ended: {host.Server.Error}") : host;
    }

    public async Task<bool> IsHealthyAsync()
    {
        using var http = new HttpClient();
        using HttpResponseMessage answer = await http.GetAsync(new Uri(Http, "/healthz"));
        return answer.IsSuccessStatusCode;
    }

    /// <summary>Asks it to stop, as systemd does.</summary>
    /// <returns>Its exit code.</returns>
    public async Task<int> StopAsync()
    {
        Server.Signal("TERM");
        await Server.Process.WaitForExitAsync().WaitAsync(Eventually.Deadline);
        return Server.Process.ExitCode;
    }

    public void Dispose() => Server.Dispose();

    private string Started(string name) => JsonSerializer.Deserialize<JsonElement>(Server.Output).GetProperty(name).GetString()!;
}
