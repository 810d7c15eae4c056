using System.Net;
using System.Text.Json.Nodes;
using FireRisk.Service.Backups;
using FireRisk.Service.Hosting;
using FireRisk.Service.Storage;
using FireRisk.Service.Tests.Notifications;
using FireRisk.Testing.Servers;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace FireRisk.Service.Tests.Upgrades;

public enum Way
{
    SqliteInPlace,
    PostgreSqlInPlace,
    RestoredToPostgreSql,
}

/// <summary>A host that starts on the data of <see cref="Release010"/>, at the moment when that release was stopped.</summary>
internal sealed class UpgradedHost : IAsyncDisposable
{
    public static readonly JsonObject Logins = Release010.Json("logins.json");

    private TestHost? _host;

    public TestHost Host => _host!;

    public FakeTimeProvider Clock { get; } = new(Logins["now"]!.GetValue<DateTimeOffset>());

    public Postbox Postbox { get; } = new();

    public Listener Webhook { get; } = new();

    public static async Task<UpgradedHost> StartAsync(Way way, PostgreSql postgres)
    {
        string? database = way == Way.SqliteInPlace ? null : await postgres.NewDatabaseAsync();
        var upgraded = new UpgradedHost();
        try
        {
            upgraded.Postbox.Start();
            await upgraded.Webhook.StartAsync();
            upgraded._host = await TestHost.StartAsync(
                settings => upgraded.Install(way, settings with { Postgres = database }),
                services => services.AddSingleton<TimeProvider>(upgraded.Clock));
            upgraded.Host.CatchUp();
            return upgraded;
        }
        catch
        {
            await upgraded.DisposeAsync();
            throw;
        }
    }

    public Person As(string user) => new(Host) { Headers = { ["Authorization"] = $"Bearer {Logins["tokens"]![user]}" } };

    public async Task<JsonNode> AskAsync(string route, string user = "admin")
    {
        using Person person = As(user);
        Answer answer = await person.GetAsync("/api/v1" + route);
        Assert.True(answer.Status == HttpStatusCode.OK, $"{route}: {answer.Body}");
        return JsonNode.Parse(answer.Body)!;
    }

    /// <summary>With the password that 0.1.0 gave it.</summary>
    public async Task<TestMeter> ConnectAsync(string id)
    {
        var meter = new TestMeter(id, (string?)Logins["meters"]![id], () => Host.Running.Mqtt!);
        Assert.Equal(MQTTnet.MqttClientConnectResultCode.Success, await meter.ConnectAsync());
        return meter;
    }

    public async ValueTask DisposeAsync()
    {
        await (_host?.DisposeAsync() ?? ValueTask.CompletedTask);
        await Postbox.DisposeAsync();
        await Webhook.DisposeAsync();
    }

    private ServiceSettings Install(Way way, ServiceSettings settings)
    {
        string file = Path.Combine(settings.Data, way == Way.SqliteInPlace ? SqliteDatabase.FileName : "old.db");
        Release010.CopyDatabase(file);
        using (var old = new SqliteDatabase(file))
        {
            old.Write(sql => sql.Execute(
                """
                UPDATE mail_server SET port = @Port, username = @Username, password = @Password;
                UPDATE notification_rules SET address = @Url WHERE channel = 2
                """,
                new { Postbox.Server.Port, Postbox.Server.Username, Postbox.Server.Password, Webhook.Url }));
        }

        if (way == Way.PostgreSqlInPlace)
        {
            ReleasedTables.Fill(settings.Postgres!, file);
        }
        else if (way == Way.RestoredToPostgreSql)
        {
            Restore.FromBackup(settings, file, replace: false, Clock.GetUtcNow());
        }

        return settings;
    }
}
