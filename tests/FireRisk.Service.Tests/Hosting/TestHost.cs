using FireRisk.Protocol;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hosting;
using FireRisk.Service.Monitoring;
using FireRisk.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace FireRisk.Service.Tests;

/// <summary>A real host on loopback, with its own folder and a clock that moves only when told.</summary>
internal sealed class TestHost : IAsyncDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Action<IServiceCollection>? _replace;
    private FireRiskHost? _running;

    private TestHost(Func<ServiceSettings, ServiceSettings>? settings, Action<IServiceCollection>? replace)
    {
        ServiceSettings plain = ServiceSettings.OnFreePorts(_scratch.Folder);
        (Settings, _replace) = (settings?.Invoke(plain) ?? plain, replace);
    }

    public ServiceSettings Settings { get; }

    /// <summary>It starts at the last whole second of real time, so that cookies and certificates are still valid.</summary>
    public FakeTimeProvider Clock { get; } = new(DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds()));

    public DateTimeOffset Now => Clock.GetUtcNow();

    public FireRiskHost Running => _running ?? throw new InvalidOperationException("The host is stopped.");

    public Uri Http => Running.Http;

    public static async Task<TestHost> StartAsync(
        Func<ServiceSettings, ServiceSettings>? settings = null, Action<IServiceCollection>? replace = null)
    {
        var host = new TestHost(settings, replace);
        try
        {
            await host.RestartAsync();
            return host;
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }

    public T Get<T>()
        where T : notnull => Running.Get<T>();

    /// <summary>Stores readings without MQTT, and returns when estimates and alerts have followed.</summary>
    public void Import(string meter, params IEnumerable<Reading> readings)
    {
        Get<ReadingImport>().Add(readings.Select(reading => (meter, reading)));
        CatchUp();
    }

    public void CatchUp() => Get<Estimates>().CatchUp();

    /// <summary>With the same data, on new ports.</summary>
    public async Task RestartAsync()
    {
        await StopAsync();
        _running = await FireRiskHost.StartAsync(Settings, services =>
        {
            services.AddSingleton<TimeProvider>(Clock);
            _replace?.Invoke(services);
        });
    }

    public async Task StopAsync()
    {
        await (_running?.DisposeAsync() ?? ValueTask.CompletedTask);
        _running = null;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _scratch.Dispose();
    }
}
