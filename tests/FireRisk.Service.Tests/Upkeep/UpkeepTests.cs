using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FireRisk.Service.Backups;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.Notifications.Webhooks;
using FireRisk.Service.Storage;
using FireRisk.Service.Tests.Notifications;
using FireRisk.Service.Tests.Web;
using FireRisk.Service.Upkeep;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace FireRisk.Service.Tests.Upkeep;

public sealed class UpkeepTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private long _freeBytes = long.MaxValue;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task TheHeartbeat_IsSigned_KeepsItsPace_AndStopsWhileTheHostIsUnwell()
    {
        await using var listener = new Listener();
        await listener.StartAsync();
        string secret = WebhookSignature.NewSecret();
        HealthStatus status = HealthStatus.Healthy;
        await using TestHost host = await TestHost.StartAsync(
            With(("Heartbeat:Url", listener.Url), ("Heartbeat:Secret", secret)),
            services => services.AddHealthChecks().AddCheck("part", () => new HealthCheckResult(status)));

        await Eventually.Holds(() => listener.Calls.Count == 1);
        Assert.True(listener.Calls[0] is { Type: "heartbeat" } call && call.IsSignedWith(secret));
        await AfterAsync<Heartbeat>(host, TimeSpan.FromMinutes(4));
        Assert.Single(listener.Calls);

        status = HealthStatus.Unhealthy;
        Assert.Contains("part", await AfterAsync<Heartbeat>(host, TimeSpan.FromMinutes(2)));
        Assert.Single(listener.Calls);

        (status, listener.Status) = (HealthStatus.Healthy, 500);
        string? warning = await AfterAsync<Heartbeat>(host, TimeSpan.Zero);
        Assert.EndsWith("answered 500.", warning);
        Assert.DoesNotContain(Listener.Token, warning);
        listener.Status = 204;
        Assert.Null(await AfterAsync<Heartbeat>(host, TimeSpan.Zero));
    }

    [Theory]
    [InlineData("Heartbeat:Url", "http://127.0.0.1:9/hook", "heartbeat.secret")]
    [InlineData("Heartbeat:Minutes", "0", "heartbeat.minutes")]
    [InlineData("Backups:Keep", "0", "backups.keep")]
    [InlineData("Disk:LimitGigabytes", "-1", "disk.limitGigabytes")]
    public async Task AWrongSetting_StopsTheStart(string key, string value, string named)
    {
        RefusalException refusal = await Assert.ThrowsAsync<RefusalException>(() => TestHost.StartAsync(With((key, value))));

        Assert.Contains(named, refusal.Message);
    }

    [Fact]
    public async Task Backups_AreMadeOncePerInterval_Rotated_AndNotLostToAFullDisk()
    {
        string folder = _scratch.PathOf("backups");
        Directory.CreateDirectory(folder);
        string[] earlier =
            ["firerisk-20200105-000000Z.db", "firerisk-20200203-000000Z.db", "firerisk-20200220-000000Z.db", "my.db"];
        Array.ForEach(earlier, name => File.WriteAllText(Path.Combine(folder, name), ""));
        await using TestHost host = await TestHost.StartAsync(
            With(("Backups:Folder", folder), ("Backups:Keep", "1"), ("Backups:KeepMonths", "2")), Space);
        await AfterAsync<ScheduledBackups>(host, TimeSpan.Zero);
        string first = $"firerisk-{host.Now.UtcDateTime:yyyyMMdd-HHmmss}Z.db";
        Assert.Equal([earlier[1], first, "my.db"], Names());

        host.Get<MeterRegistry>().Add("m1");
        await host.RestartAsync();
        await AfterAsync<ScheduledBackups>(host, TimeSpan.FromHours(23));
        _freeBytes = 1000;
        Assert.Contains("free", await AfterAsync<ScheduledBackups>(host, TimeSpan.FromHours(2)));
        Assert.Equal([earlier[1], first, "my.db"], Names());

        _freeBytes = long.MaxValue;
        Assert.Null(await AfterAsync<ScheduledBackups>(host, TimeSpan.Zero));
        Assert.Equal(1, Backup.Verify(Path.Combine(folder, Names()[^2]), "the latest").Meters);

        string[] Names() => [.. Directory.GetFiles(folder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];
    }

    [Fact]
    public void ADraftThatAKilledProcessLeft_IsRemovedByTheNext_AndOneInUseIsNot()
    {
        string left = _scratch.Write($"monday.db.{Guid.NewGuid():N}.part", "half");
        _scratch.Write(Path.GetFileName(left) + ".lock", "");
        string download = _scratch.Write("film.part", "");

        using (var busy = new DraftFile(_scratch.PathOf("tuesday.db")))
        using (new DraftFile(_scratch.PathOf("wednesday.db")))
        {
            Assert.True(File.Exists(busy.Path));
        }

        Assert.Equal([download], Directory.GetFiles(_scratch.Folder));
    }

    [Fact]
    public async Task TheDisk_WarnsTwoMonthsAhead_AndOneImportIsNoTrend()
    {
        await using var dashboard = new Dashboard(await TestHost.StartAsync(settings => settings with { Demo = true }, Space));
        TestHost host = dashboard.Host;
        await AfterAsync<DiskWatch>(host, TimeSpan.Zero);
        long today = host.Now.ToUnixTimeSeconds() / 86_400;
        long[] megabytes = [100, 110, 120, 5000, 5010, 5020];
        host.Get<Database>().Write(sql => sql.ExecuteEach(
            "INSERT INTO disk_use (day, bytes) VALUES ($1, $2)",
            [.. megabytes.Index()],
            size => [today - 5 + size.Index, 1_000_000 * size.Item]));

        _freeBytes = 700_000_000;
        Assert.Null(await AfterAsync<DiskWatch>(host, TimeSpan.Zero));
        Assert.Contains("grows by 10.0 MB a day", (await dashboard.OpenAsync("/upkeep")).Text("main"));
        _freeBytes = 500_000_000;
        await AfterAsync<DiskWatch>(host, TimeSpan.Zero);

        Assert.Contains("runs out of room in about 50 days", (await dashboard.OpenAsync("/")).Text("main"));
    }

    [Fact]
    public async Task ARenewedCertificate_IsServedWithoutARestart_AndABrokenOneIsNot()
    {
        (string path, string keyPath) = (_scratch.PathOf("host.pem"), _scratch.PathOf("key.pem"));
        string old = Issue(daysLeft: 5, keyPath);
        await using TestHost host =
            await TestHost.StartAsync(settings => settings with { Certificate = path, CertificateKey = keyPath });
        Assert.Contains("Renew it", await AfterAsync<CertificateRenewal>(host, TimeSpan.Zero));

        Issue(daysLeft: 80, _scratch.PathOf("elsewhere.pem"));
        Assert.Contains("cannot use this certificate", await AfterAsync<CertificateRenewal>(host, TimeSpan.Zero));
        await ServesAsync(host.Running.Mqtt!, old);

        string renewed = Issue(daysLeft: 80, keyPath);
        Assert.Null(await AfterAsync<CertificateRenewal>(host, TimeSpan.Zero));
        await ServesAsync(host.Running.Mqtt!, renewed);

        string Issue(int daysLeft, string keyFile)
        {
            using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
            DateTimeOffset end = DateTimeOffset.UtcNow.AddDays(daysLeft);
            using X509Certificate2 certificate =
                new CertificateRequest("CN=FireRisk test", key, HashAlgorithmName.SHA256).CreateSelfSigned(end.AddDays(-90), end);
            File.WriteAllText(path, certificate.ExportCertificatePem());
            File.WriteAllText(keyFile, key.ExportPkcs8PrivateKeyPem());
            return certificate.Thumbprint;
        }
    }

    [Fact]
    public void ALogLimit_CountsWhatItLeavesOut()
    {
        var clock = new Microsoft.Extensions.Time.Testing.FakeTimeProvider();
        var limit = new LogLimit(perMinute: 10, clock);

        Assert.Equal(10, Enumerable.Range(0, 500).Count(attempt => limit.Allows(out _)));
        clock.Advance(TimeSpan.FromMinutes(1));

        Assert.Equal((true, 490), (limit.Allows(out long leftOut), leftOut));
    }

    private static Func<ServiceSettings, ServiceSettings> With(params (string, string)[] values) =>
        settings => settings with { Sections = SettingsSections.Of(values) };

    private static async Task<string?> AfterAsync<T>(TestHost host, TimeSpan time)
        where T : Chore
    {
        host.Clock.Advance(time);
        await host.Get<T>().RunAsync();
        return host.Get<T>().Warning;
    }

    private static async Task ServesAsync(IPEndPoint address, string thumbprint)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(address);
        await using var tls =
            new SslStream(client.GetStream(), false, (_, shown, _, _) => shown?.GetCertHashString() == thumbprint);
        await tls.AuthenticateAsClientAsync("localhost");
        Assert.True(tls.IsAuthenticated);
    }

    private void Space(IServiceCollection services) => services.AddSingleton(new FreeSpace(_ => _freeBytes));
}
