using System.Collections.Concurrent;
using System.Text;
using FireRisk.Service.Alerts;
using FireRisk.Service.Storage;
using FireRisk.Web.Access;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;

namespace FireRisk.Service.Tests.Access;

public sealed class SecretTests
{
    [Fact]
    public async Task NoSecret_ReachesTheFullestLog_AnyPageOrExport_OrTheDatabase()
    {
        using var log = new KeptLog();
        await using TestHost host = await Estate.StartAsync(
            settings => settings with { LogLevel = LogLevel.Trace },
            services => services.RemoveAll<ILoggerProvider>().AddSingleton<ILoggerProvider>(log));
        using Person admin = new(host), stranger = new(host);

        string setup = host.Get<PasswordLinks>().ForFirstAdmin()!;
        await admin.GetAsync(setup);
        await admin.PostAsync(setup, ("name", "Admin"), ("email", "admin@example.org"), ("password", Person.Password));
        string link = (await admin.PostAsync("/users/1?handler=Link")).Secret;
        string token = (await admin.PostAsync("/tokens", ("name", "Helpdesk"))).Secret;
        string meterPassword = (await admin.PostAsync($"/meters/{Estate.OurMeter}?handler=Rotate")).Secret;
        await stranger.GetAsync(link);
        await stranger.PostBareAsync(link, ("password", Person.Password));
        await stranger.LogInAsync(email: Person.Password, "a mistyped password");
        await stranger.GetAsync($"/api/v1/meters?access_token={token}");
        admin.Headers["Authorization"] = $"Bearer {token}";
        string[] secrets =
        [
            Person.Password, "a mistyped password", setup.Split('=')[1], link.Split('=')[1], token, meterPassword,
            admin.Cookies.GetAllCookies()["firerisk-session"]!.Value,
        ];
        List<string> hashes = host.Get<Database>().Read(sql => sql.Query<string>(
            "SELECT password_hash FROM users UNION SELECT password_hash FROM meters UNION SELECT secret_hash FROM api_tokens"));

        var shown = new StringBuilder();
        var subject = Subject.Of(host, Estate.OurMeter, user: 1);
        foreach (Route route in Route.Discover(host).Where(route => !route.Posts))
        {
            shown.Append(System.Net.WebUtility.HtmlDecode((await admin.GetAsync(route.Path(subject))).Body));
        }

        await host.StopAsync();
        string told = shown + string.Join('\n', log.Lines);
        string stored = string.Concat(
            Directory.GetFiles(host.Settings.Data).Select(file => File.ReadAllText(file, Encoding.Latin1)));
        Assert.Contains("A login from 127.0.0.1 was refused", told);
        Assert.Contains(hashes[^1], stored);
        Assert.All(secrets.Concat(hashes), secret => Assert.DoesNotContain(secret, told));
        Assert.All(secrets, secret => Assert.DoesNotContain(secret, stored));
    }

    private sealed class KeptLog : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = new();

        public ILogger CreateLogger(string categoryName) => this;

        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull
        {
            Lines.Enqueue($"{state}");
            return null;
        }

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Lines.Enqueue($"{formatter(state, exception)} {exception}");

        public void Dispose()
        {
        }
    }
}
