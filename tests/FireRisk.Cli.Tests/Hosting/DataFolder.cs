using System.Net;
using System.Text.Json;
using FireRisk.Protocol;
using FireRisk.Service.Alerts;
using FireRisk.Service.Hosting;
using FireRisk.Service.Monitoring;
using FireRisk.Service.Tests;
using FireRisk.Testing.Servers;
using FireRisk.Web;

namespace FireRisk.Cli.Tests.Hosting;

/// <summary>An installation as an operator has it: a folder, its settings file, and the firerisk command.</summary>
internal sealed class DataFolder : IDisposable
{
    private readonly Scratch _scratch = new();

    public DataFolder(object? settings = null) => Configure(settings ?? new { });

    public string Path => _scratch.Folder;

    public ServiceSettings Settings => SettingsFile.Load(new Dictionary<string, string?> { ["Data"] = Path });

    /// <summary>Ninety days with a loose joint, as one boot.</summary>
    public static List<Reading> History(int seed = 1) => Sample.LooseJoint(DateTimeOffset.UtcNow.Date, seed).OfBoot(1);

    public void Configure(object settings) => _scratch.Write(SettingsFile.Name, JsonSerializer.Serialize(settings));

    public string PathOf(string name) => _scratch.PathOf(name);

    public Task<JsonElement> JsonAsync(params string[] args) => Run.Json([.. args, "--data", Path]);

    public Task<string> RefusalAsync(params string[] args) => Run.Refusal([.. args, "--data", Path]);

    public Task<ServedHost> ServeAsync(params string[] options) => ServedHost.StartAsync(["--data", Path, .. options]);

    /// <summary>The service in this process.</summary>
    public Task<FireRiskHost> StartAsync() =>
        FireRiskHost.StartAsync(ServiceSettings.OnFreePorts(Path) with { Postgres = Settings.Postgres });

    public async Task<TestMeter> AddMeterAsync(string id, Func<IPEndPoint> broker) =>
        new(id, (await JsonAsync("meter", "add", id))[0].GetProperty("password").GetString(), broker);

    /// <summary>The lines of `firerisk export`, without the headings.</summary>
    public async Task<string[]> ExportAsync(params string[] options)
    {
        Run run = await Run.Firerisk(["export", "--data", Path, .. options]);
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.StartsWith("meter,boot,seq,time,kind,", run.Output);
        return run.Output.TrimEnd().Split('\n')[1..];
    }

    public async Task<IReadOnlyList<Alert>> AlertsAsync()
    {
        await using FireRiskHost host = FireRiskHost.Open(Settings);
        host.Get<Estimates>().CatchUp();
        return host.Get<AlertQueries>().List(new AlertFilter { Resolved = null }).Items;
    }

    public void Dispose() => _scratch.Dispose();
}
